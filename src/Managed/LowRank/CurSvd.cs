using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.LowRank;

/// <summary>A ≈ A R W S A, for samples S of rows and R of columns: Algorithm 3 of Chepurko and others (2022).</summary>
/// <remarks>
/// Every sample is of distinct lines. The paper shrinks S A R1 twice more before a dense SVD; block Lanczos factors it
/// as it is, and loses nothing.
/// </remarks>
internal static class CurSvd
{
    private const double DefaultTolerance = 0.05;
    private const double FactorTolerance = 0.01;
    private const int PilotRowsPerRank = 25;

    // The samples by squared length have at least this many columns for each that is chosen in the end.
    private const int Oversampling = 4;

    // A direction this much weaker than the strongest is rounding error.
    private const double Negligible = 1e-12;

    public static SvdResult Solve(SvdProblem problem, int rank, SvdOptions options, Job job)
    {
        double drawsPerDirection = (4 * Math.Log(rank + 1)) + (1 / (options.Tolerance ?? DefaultTolerance));
        int rowCount = options.Rows
            ?? Count(drawsPerDirection * RidgeStableRank(problem, rank, job), problem.Source.Rows);
        int columnCount = options.Columns ?? Count(drawsPerDirection * rank, problem.Source.Columns);

        job.Report("Sampling", 0);
        var s = RowSample.Distinct(problem.Source, rowCount, job);
        Operand sa = problem.OperandOf(s, job);
        int width = sa.Operator.Columns;

        // U spans the leading left singular vectors of S A R1, and the rows of the result lie in those of U' S A.
        var u = DenseMatrix.Zeros(s.Indices.Length, 0);
        SvdSolution fit = TallForm.OfLeftVectors(sa.Operator).Solve(sa.SquaredNorm, rank, job, wanted =>
        {
            Operand sar = ColumnSample.Draw(
                sa.Operator, Count(Math.Max(rowCount, (double)Oversampling * columnCount), width), job);
            var left = SvdSolution.Iterate(sar, wanted, null, FactorTolerance, job);
            u = left.Spectrum.Vectors;
            return left;
        });

        job.Report("Choosing columns", 0);
        CurFactors factors = new([], [], DenseMatrix.Zeros(0, 0), DenseMatrix.Zeros(0, 0), problem.Mean);
        if (Significant(fit.Spectrum.Values) is [.., double weakest])
        {
            DenseMatrix z = sa.Operator.TransposeTimes(u, job);
            factors = Regress(
                s, z, u, ChooseColumns(z, weakest, columnCount, drawsPerDirection, job), problem.Mean, job);
        }

        return new(fit.Spectrum, problem.Mean)
        {
            Method = SvdMethod.Cur,
            Cur = factors,
            CapturedEnergy = problem.EstimateEnergy(fit.Spectrum.Vectors, job),
            SampledRows = s.Indices.Length,
            Iterations = fit.Passes,
            Quality = SvdResult.Unmeasured(fit.Converged),
        };
    }

    /// <summary>‖A‖² / (τ / k + σ²), with the tail energy τ and the k-th singular value σ of a pilot sample.</summary>
    private static double RidgeStableRank(SvdProblem problem, int rank, Job job)
    {
        Operand pilot = SampledSvd.Draw(problem, Count((double)PilotRowsPerRank * rank, problem.Source.Rows), job);
        double[] values = Significant(SvdSolution.Iterate(pilot, rank, null, FactorTolerance, job).Spectrum.Values);
        double tail = Math.Max(0, pilot.SquaredNorm - TensorPrimitives.SumOfSquares<double>(values));
        return values is [.., double last] ? Math.Max(rank, pilot.SquaredNorm / ((tail / rank) + (last * last))) : rank;
    }

    /// <summary>
    /// Solves each row's regression on z' = U' S A from the chosen columns alone: W = (U' S A R)⁺ U'.
    /// </summary>
    private static CurFactors Regress(
        RowSample s, DenseMatrix z, DenseMatrix u, (int[] Indices, double[] Scales) r, double[]? mean, Job job)
    {
        DenseSvd zr = z.TakeRows(r.Indices, r.Scales, job).Svd(job);
        DenseMatrix right = u.Times(Whitener(zr), job).ScaleRows(s.Scales);
        return new(r.Indices, s.Indices, zr.U.Slice(.., ..right.Columns).Copy().ScaleRows(r.Scales), right, mean);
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
        return ([.. r4.Indices.Select(t => r3.Indices[t])], [.. r4.Indices.Zip(r4.Scales, (t, scale) => r3.Scales[t] * scale)]);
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
