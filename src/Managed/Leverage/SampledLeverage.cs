using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Leverage;

/// <summary>QiSVD of Zuo and Xiang (2022): U ≈ A R V Σ⁻¹, from the SVD of a sample S A R by squared length.</summary>
/// <remarks>Rows are drawn before columns, so the matrix needs no column access, and both are distinct.</remarks>
internal sealed class SampledLeverage(Matrix a, IRowSource source, LeverageOptions options, Job job)
{
    private const double FactorTolerance = 1e-4;

    // Two samples of more than these shares of the rows, the first or a later one, cost more than the exact scores.
    private const double FirstShare = 1.0 / 2;
    private const double LaterShare = 1.0 / 8;

    private const double Margin = 1.5;
    private const double LeastGrowth = 2;
    private const double MostGrowth = 16;

    // Two fits to equally few columns would share their bias, so the second has this many times more.
    private const int ColumnsOfCheck = 4;

    private long _entriesRead = RowSource.Passes(a) * a.Stored;

    public static LeverageModel Fit(Matrix a, LeverageOptions options, Job job)
    {
        using IRowSource source = RowSource.Of(a, job);
        return new SampledLeverage(a, source, options, job).Grow();
    }

    private LeverageModel Grow()
    {
        int rows = options.RowsFor(options.Rank ?? options.Columns ?? source.Columns, source.TotalWeight);
        if (options is not { Rows: null, Columns: null })
        {
            return Checked(rows)?.Model ?? Whole();
        }

        for (double most = FirstShare * source.Rows; rows <= most && Checked(rows) is var (model, error);)
        {
            if (model.Quality.Converged)
            {
                return model;
            }

            // The error falls with the root of the sample.
            double growth =
                Math.Clamp(Margin * Math.Pow(error.Bound.Upper / options.Tolerance, 2), LeastGrowth, MostGrowth);
            (rows, most) = ((int)Math.Min(growth * rows, source.Rows), LaterShare * source.Rows);
        }

        return Whole();
    }

    /// <summary>The sample of all the rows that are not zero.</summary>
    private LeverageModel Whole()
    {
        var exact = LeverageModel.Exact(a.Freeze(job), options, job, _entriesRead);
        return new(exact.Whitener, LeverageMethod.Sample, exact.Quality)
        {
            SampledRows = source.AllWeights().Count(weight => weight > 0),
            RelativeError = 0,
        };
    }

    /// <summary>
    /// Each of two samples calibrates the other's fit, and the gap between the fits measures their error. Null if the
    /// sample would be the whole matrix.
    /// </summary>
    private (LeverageModel Model, ScoreError Error)? Checked(int rows)
    {
        if (options.Columns is null && rows >= source.Rows)
        {
            return null;
        }

        RowSample first = Draw(rows);
        bool everyRow = double.IsInfinity(first.Rate);
        if (options.Columns is null && everyRow)
        {
            return null;
        }

        (Whitener fit, int[]? support) = Factor(first.Rows, options.Columns);
        if (!everyRow && options.Rank is null)
        {
            LeverageOptions.RequireRoom(first.Rows.Rows, fit.Dimension);
        }

        RowSample second = Draw(rows);
        int? moreColumns = options.Columns is int count ? (int)Math.Min((long)ColumnsOfCheck * count, a.Columns) : null;
        Whitener other = Calibrated(Factor(second.Rows, moreColumns).Whitener, first).Whitener;
        (fit, double bias) = Calibrated(fit, second);

        Matrix probes = ScoreError.DrawProbes(source, job);
        _entriesRead += probes.Stored;
        var error = ScoreError.Between(fit, other, bias, probes, source.Rows, job);
        LeverageModel model = new(
            fit, LeverageMethod.Sample, Quality.Judge(error.Bound, options.Tolerance, _entriesRead), support)
        {
            SampledRows = first.Indices.Length,
            RelativeError = error.Deviation,
        };
        return (model, error);
    }

    private RowSample Draw(int rows)
    {
        job.Report("Sampling", 0);
        var sample = RowSample.Distinct(source, rows, job);
        _entriesRead += sample.Rows.Stored;

        // The rows of a dynamic matrix come out sparse, however full they are.
        bool full = 2 * sample.Rows.Stored > (long)sample.Rows.Rows * sample.Rows.Columns;
        return full ? sample with { Rows = sample.Rows.ToDense() } : sample;
    }

    /// <summary>
    /// A small sample overrates the rows outside it, so the scores are scaled until they sum to the dimension. But it
    /// also underrates a ridge's dimension, the more the further that is below the number of columns. The truth lies
    /// between the two, so the middle is taken, and half the gap is the bias.
    /// </summary>
    private (Whitener Whitener, double Bias) Calibrated(Whitener fit, RowSample fresh)
    {
        double[] weighted = fit.Trimmed().Scores(fresh.Rows, job);
        double total = weighted.Zip(fresh.Scales, (score, scale) => Math.Min(score, scale * scale)).Sum();
        if (total == 0)
        {
            return (fit, 0);
        }

        double doubt = options.Lambda > 0 ? 1 - (fit.Dimension / (options.Rank ?? source.Columns)) : 0;
        double correction = Math.Pow(Math.Max(1, total / fit.Dimension), doubt / 2);
        double dimension = correction * fit.Dimension;
        return (fit.Scale(dimension / total) with { Dimension = dimension }, correction - 1);
    }

    private (Whitener Whitener, int[]? Support) Factor(Matrix sa, int? columns)
    {
        job.Report("Factoring", 0);
        return columns is int count ? FactorColumns(sa, count) : (FactorRows(Operand.Of(sa, job)), null);
    }

    /// <summary>
    /// A short row can have a direction to itself and not be drawn. W keeps what the sample lacks, so it scores 1, or
    /// what the ridge allows.
    /// </summary>
    private Whitener FactorRows(Operand sample)
    {
        (var sa, int? rank, double lambda) = ((Matrix)sample.Operator, options.Rank, options.Lambda);
        Whitener? whole = (rank, IsTall: sa.Rows >= sa.Columns) switch
        {
            (null, true) => RidgeWhitener.OfTall(sa, sample.SquaredNorm, lambda, job)
                ?? Whitener.OfTall(sa, null, lambda, FactorTolerance, job),
            (null, false) => RidgeWhitener.OfWide(sa.Transposed(job), sample.SquaredNorm, lambda, job),
            _ => null,
        };
        return whole ?? Whitener.BySvd(sample, rank, lambda, FactorTolerance, job).Trimmed();
    }

    private (Whitener, int[]) FactorColumns(Matrix sa, int count)
    {
        var r = RowSample.ByLength(sa.Transposed(job), null, count, job);
        Whitener small = Whitener
            .BySvd(Operand.Of(r.Rows.Transposed(job), job), options.Rank, options.Lambda, FactorTolerance, job)
            .Trimmed();
        return (small with { W = small.W.ScaleRows(r.Scales).SpreadRows(r.Indices, sa.Columns) }, r.Indices);
    }
}
