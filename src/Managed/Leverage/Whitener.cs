using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Leverage;

/// <summary>W = V (Σ² + λ)^(-1/2) for a matrix U Σ V', so that the score of a row a is ‖a W‖².</summary>
/// <param name="W">The columns for the matrix's own directions, then any for those that it lacks.</param>
/// <param name="Width">How many columns are of the first kind.</param>
/// <param name="Dimension">The sum of σ² / (σ² + λ).</param>
internal sealed record Whitener(DenseMatrix W, int Width, double Dimension)
{
    /// <summary>The tolerance at which iteration stands in for LAPACK.</summary>
    public const double Converged = 1e-13;

    // Through the Gram matrix, a score's error is this squared condition number times the rounding unit.
    private const double SafeForGram = 1e4;

    // A direction that the matrix lacks counts as one this much weaker than its strongest.
    private const double Lacking = 1e-7;

    /// <summary>
    /// If it is not zero, the score is Ceiling ‖a‖² - ‖a W‖² instead. That is the form of a wide matrix with a ridge,
    /// where W would otherwise need as many columns as the matrix has.
    /// </summary>
    public double Ceiling { get; init; }

    /// <summary>How many passes over the matrix it took.</summary>
    public int Passes { get; private init; } = 1;

    public DenseMatrix Inside => W.Slice(.., ..Width);

    /// <summary>Whether the rank is so far below the short side that iteration beats LAPACK.</summary>
    public static bool Iterates(int? rank, int shortSide) => rank <= shortSide / 16;

    /// <summary>
    /// Factors a matrix that does not change. The tolerance is that of iteration, which a low rank allows.
    /// </summary>
    public static Whitener Of(Operand a, int? rank, double lambda, double tolerance, Job job) =>
        (rank is null && lambda > 0 ? ByCholesky(a, lambda, job) : null) ?? BySvd(a, rank, lambda, tolerance, job);

    /// <summary>The same, always without a <see cref="Ceiling"/>.</summary>
    public static Whitener BySvd(Operand a, int? rank, double lambda, double tolerance, Job job)
    {
        if (a.SquaredNorm == 0)
        {
            return new(DenseMatrix.Zeros(a.Operator.Columns, 0), 0, 0);
        }

        var form = TallForm.Of(a.Operator, job);
        int most = form.Tall.Columns;
        if (Iterates(rank, most)
            && SvdSolution.Iterate(a, rank!.Value, null, tolerance, job) is { Converged: true } fit)
        {
            return Of(fit.Spectrum, a.Operator.Rows, lambda) with { Passes = fit.Passes };
        }

        if (form is not { Flipped: false, Kept: null, Tall: Matrix tall })
        {
            return Of(SvdSolution.Direct(a, Math.Min(rank ?? most, most), job).Spectrum, form.Tall.Rows, lambda);
        }

        return OfTall(tall, rank, lambda, tolerance, job);
    }

    /// <summary>
    /// Factors a matrix that is not wide. Without a rank, W also has the directions that the matrix lacks.
    /// </summary>
    public static Whitener OfTall(Matrix a, int? rank, double lambda, double tolerance, Job job)
    {
        var gram = TallBlocks.CholeskyPass(a, job);
        bool safe = gram?.Condition <= SafeForGram * Math.Sqrt(tolerance / Converged);
        bool plain = rank is null && lambda == 0;
        if (safe && plain)
        {
            return new(gram!.Value.Inverse, a.Columns, a.Columns);
        }

        // Plain scores do not depend on the units of the columns, so neither should the numerical rank.
        DenseMatrix r = safe ? gram!.Value.R : TallBlocks.Triangle(a, null, 0, job);
        double[] units = plain ? Units(r) : Vectors.Ones(a.Columns);
        DenseSvd svd = r.ScaleColumns(units).Svd(job);
        Whitener whitener = Of(
            new Spectrum(svd.Values, svd.V).Take(Math.Min(rank ?? a.Columns, a.Columns)), a.Rows, lambda);
        whitener.W.ScaleRows(units);
        return rank is null ? whitener : whitener.Trimmed();
    }

    /// <summary>The same without the directions that the matrix lacks.</summary>
    public Whitener Trimmed() => Width == W.Columns ? this : this with { W = Inside.Copy() };

    /// <summary>Multiplies every score by a factor. It changes W in place.</summary>
    public Whitener Scale(double factor) => this with { W = W.Scale(Math.Sqrt(factor)), Ceiling = factor * Ceiling };

    /// <summary>Every row's score, not cut off at 1. Columns past those of the fit count as zero.</summary>
    public double[] Scores(Matrix rows, Job job)
    {
        using MatrixHold hold = rows.Hold();
        double[] scores = LeverageSampler.Scores(rows, W, job);
        if (Ceiling == 0)
        {
            return scores;
        }

        double[] squares = rows.Columns <= W.Rows
            ? Norms.SquaredRows(rows, job)
            : rows.TakeColumnsAsRows([.. Enumerable.Range(0, W.Rows)], job).SquaredColumns();
        return [.. squares.Zip(scores, Deduct)];
    }

    /// <summary>The score of one sparse row, likewise.</summary>
    public double Score(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        // Sums into a buffer that straddles cache lines take twice as long.
        Span<double> buffer = Buffers.Align(stackalloc double[256 + 8], 256);
        (DenseMatrix w, int height, double along, double square) = (W, W.Rows, 0, 0);
        for (int first = 0; first < w.Columns; first += buffer.Length)
        {
            Span<double> part = buffer[..Math.Min(buffer.Length, w.Columns - first)];
            part.Clear();
            for (int p = 0; p < columns.Length; p++)
            {
                if (columns[p] < height)
                {
                    TensorPrimitives.MultiplyAdd(w.Row(columns[p]).Slice(first, part.Length), values[p], part, part);
                }
            }

            along += TensorPrimitives.SumOfSquares<double>(part);
        }

        for (int p = 0; Ceiling != 0 && p < columns.Length; p++)
        {
            square += columns[p] < height ? values[p] * values[p] : 0;
        }

        return Ceiling == 0 ? along : Deduct(square, along);
    }

    private double Deduct(double squaredLength, double along) => Math.Max(0, (Ceiling * squaredLength) - along);

    private static Whitener? ByCholesky(Operand a, double lambda, Job job)
    {
        var form = TallForm.Of(a.Operator, job);
        Matrix tall = form.Tall as Matrix ?? ((Matrix)a.Operator).Transposed(job);
        Whitener? used = form.Flipped
            ? RidgeWhitener.OfWide(tall, a.SquaredNorm, lambda, job)
            : RidgeWhitener.OfTall(tall, a.SquaredNorm, lambda, job);
        return used is null || form.Kept is null ? used : used with { W = used.W.SpreadRows(form.Kept, form.Columns) };
    }

    private static Whitener Of(Spectrum spectrum, int rows, double lambda)
    {
        double[] values = spectrum.Values;
        double noise = values[0] * 2.2e-16 * (16 + values.Length + Math.Sqrt(rows));
        int width = values.Count(value => value > noise);
        double[] weights = Array.ConvertAll(
            values, value => 1 / double.Hypot(value > noise ? value : Lacking * values[0], Math.Sqrt(lambda)));
        double dimension = lambda == 0
            ? width
            : values.Zip(weights, (value, weight) => Math.Pow(value * weight, 2)).Take(width).Sum();
        return new(spectrum.Vectors.Copy().ScaleColumns(weights), width, dimension);
    }

    /// <summary>What brings each column's largest entry to 1. A column of zeros is scaled as the largest is.</summary>
    private static double[] Units(DenseMatrix r)
    {
        double[] largest =
        [.. Enumerable.Range(0, r.Columns).Select(j => Math.Abs(TensorPrimitives.MaxMagnitude<double>(r.Column(j))))];
        double overall = largest.Max();
        return Array.ConvertAll(largest, entry => 1 / (entry > 1e-290 ? entry : overall));
    }
}
