using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.LowRank;

/// <summary>A ≈ A R W S A, for samples S of rows and R of columns: Algorithm 3 of Chepurko and others (2022).</summary>
/// <remarks>
/// Every sample is of distinct lines. The paper shrinks S A three times before a dense SVD; block Lanczos factors it
/// as it is, and loses nothing.
/// </remarks>
internal static class CurSvd
{
    private const double DefaultTolerance = 0.05;
    private const double FactorTolerance = 0.01;

    // The samples by squared length have at least this many columns for each that is chosen in the end.
    private const int Oversampling = 4;

    // A direction this much weaker than the strongest is rounding error.
    private const double Negligible = 1e-12;

    public static SvdResult Solve(SvdProblem problem, int rank, SvdOptions options, Job job)
    {
        double tolerance = options.Tolerance ?? DefaultTolerance;
        double drawsPerDirection = (4 * Math.Log(rank + 1)) + (1 / tolerance);
        int rowCount = options.Rows
            ?? Count(drawsPerDirection * RidgeStableRank(problem, rank, job), problem.Source.Rows);
        int columnCount = options.Columns ?? Count(drawsPerDirection * rank, problem.Source.Columns);

        // U spans the leading left singular vectors of S A, and the rows of the result lie in those of U' S A.
        var u = DenseMatrix.Zeros(0, 0);
        SvdSolution Factor(Operand sa)
        {
            (SvdSolution solution, u) =
                ColumnSample.Factor(sa, rank, int.MaxValue, Math.Min(FactorTolerance, 2 * tolerance), job);
            return solution;
        }

        int most = options.Rows ?? problem.Source.Rows;
        SampleFit fit = SampleFit.Grow(rowCount, most, tolerance, rows => SampleFit.Of(problem, rows, Factor, job))!;

        job.Report("Choosing columns", 0);
        CurFactors factors = new([], [], DenseMatrix.Zeros(0, 0), DenseMatrix.Zeros(0, 0), problem.Mean);
        if (Significant(fit.Solution.Spectrum.Values) is [.., double weakest])
        {
            var used = TallForm.OfUsedColumns(fit.Operand.Operator);
            DenseMatrix z = used.Tall.TransposeTimes(u, job);
            (int[] chosen, double[] scales) = ChooseColumns(z, weakest, columnCount, drawsPerDirection, job);
            (DenseMatrix left, DenseMatrix right) = Regress(z.TakeRows(chosen, scales, job), u, job);
            factors = new(
                Array.ConvertAll(chosen, column => used.Kept?[column] ?? column), fit.Sample.Indices,
                left.ScaleRows(scales), right.ScaleRows(fit.Sample.Scales), problem.Mean);
        }

        return fit.ToResult(problem, tolerance, factors);
    }

    /// <summary>‖A‖² / (τ / k + σ²), with the tail energy τ and the k-th singular value σ of a pilot sample.</summary>
    private static double RidgeStableRank(SvdProblem problem, int rank, Job job)
    {
        Operand pilot = SampledSvd.Draw(
            problem, Count((double)SampledSvd.FirstRowsPerRank * rank, problem.Source.Rows), job);
        pilot = pilot with { Operator = TallForm.OfUsedColumns(pilot.Operator).Tall };
        int count = Math.Min(rank, pilot.Operator.Columns);
        double[] values = Significant(SvdSolution.Iterate(pilot, count, null, FactorTolerance, job).Spectrum.Values);
        double tail = Math.Max(0, pilot.SquaredNorm - TensorPrimitives.SumOfSquares<double>(values));
        return values is [.., double last] ? Math.Max(rank, pilot.SquaredNorm / ((tail / rank) + (last * last))) : rank;
    }

    /// <summary>
    /// Solves each row's regression on U' S A from the chosen columns alone: W = (U' S A R)⁺ U', as Left Right'.
    /// </summary>
    private static (DenseMatrix Left, DenseMatrix Right) Regress(DenseMatrix chosen, DenseMatrix u, Job job)
    {
        DenseSvd svd = chosen.Svd(job);
        DenseMatrix right = u.Times(Whitener(svd), job);
        return (svd.U.Slice(.., ..right.Columns).Copy(), right);
    }

    /// <summary>
    /// R = R3 R4: enough rows of z by squared length to meet its weakest direction, then some by leverage.
    /// </summary>
    private static (int[] Indices, double[] Scales) ChooseColumns(
        DenseMatrix z, double weakest, int count, double drawsPerDirection, Job job)
    {
        using IRowSource byLength = RowSource.Weighted(z, Norms.SquaredRows(z, job));
        double needed = drawsPerDirection * byLength.TotalWeight / (weakest * weakest);
        var r3 = RowSample.Distinct(byLength, Count(Math.Max(needed, (double)Oversampling * count), z.Rows), job);

        DenseMatrix w = Whitener(r3.Rows.ToDense().Svd(job));
        using LeverageSampler byLeverage = new(r3.Rows, w, w.Columns, job);
        var r4 = RowSample.Distinct(byLeverage, count, job);
        return (
            [.. r4.Indices.Select(t => r3.Indices[t])],
            [.. r4.Indices.Zip(r4.Scales, (t, scale) => r3.Scales[t] * scale)]);
    }

    /// <summary>V Σ⁻¹, without the negligible directions.</summary>
    private static DenseMatrix Whitener(DenseSvd svd)
    {
        double[] inverses = Array.ConvertAll(Significant(svd.Values), value => 1 / value);
        return svd.V.Slice(.., ..inverses.Length).Copy().ScaleColumns(inverses);
    }

    private static double[] Significant(double[] values) =>
        [.. values.TakeWhile(value => value > Negligible * values[0])];

    private static int Count(double wanted, int available) => (int)Math.Min(Math.Ceiling(wanted), available);
}
