using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Sketching;

namespace Sublinear.Leverage;

/// <summary>Scores from a sketch S A, which has nearly the Gram matrix of A (Drineas and others, 2012).</summary>
internal sealed class SketchedLeverage(Matrix a, LeverageOptions options, Job job)
{
    // With one entry for each row, two rows of high leverage that collide would spoil both their scores.
    private const int Nonzeros = 4;

    private const double FactorTolerance = 1e-3;

    // A wide sketch is factored this many times, at about the cost of the exact scores of as many rows.
    private const int Factorings = 4;

    private long _entriesRead;

    public static LeverageModel Fit(Matrix a, LeverageOptions options, Job job)
    {
        SketchedLeverage run = new(a, options, job);
        LeverageModel? model = options is { Rank: null, Lambda: 0 } ? run.Plain() : run.Checked();
        return model is not null && (model.Quality.Converged || options.Rows is not null)
            ? model
            : LeverageModel.Exact(a, options, job, run._entriesRead);
    }

    /// <summary>
    /// The error of plain scores is the same for every matrix. Null if the sketch would be no smaller.
    /// </summary>
    private LeverageModel? Plain()
    {
        int rows = options.RowsFor(a.Columns);
        if (rows >= a.Rows)
        {
            return null;
        }

        // Each step multiplies a score by about a chi-square variable over its degrees of freedom.
        Whitener whitener = OfSketch(rows).Whitener, projected = Projected(whitener);
        double variance = (2 / (rows - whitener.Dimension)) + (projected == whitener ? 0 : 2.0 / projected.Width);
        return Model(projected, ScoreError.Predicted(Math.Sqrt(variance)), rows);
    }

    /// <summary>
    /// With a rank or a ridge the error depends on the spectrum, so a second fit measures it. Null if the exact scores
    /// cost less.
    /// </summary>
    private LeverageModel? Checked()
    {
        using IRowSource source = RowSource.Of(a, job);
        _entriesRead += a.Stored;
        int rows = options is { Rank: not null, Rows: null } ? 0 : options.RowsFor(a.Columns, source.TotalWeight);
        bool pays = rows == 0
            ? Whitener.Iterates(options.Rank, Math.Min(a.Rows, a.Columns))
            : (options.Rows is null && rows < a.Columns ? Factorings : 1L) * rows < a.Rows;
        if (!pays)
        {
            return null;
        }

        (Whitener Whitener, double Bias) Fit() => rows == 0 ? (Leading(new(a, source.TotalWeight)), 0) : OfSketch(rows);
        (Whitener fit, double bias) = Fit();
        (fit, Whitener other) = (Projected(fit), Projected(Fit().Whitener));
        Matrix probes = ScoreError.DrawProbes(source, job);
        _entriesRead += probes.Stored;
        return Model(fit, ScoreError.Between(fit, other, bias, probes, a.Rows, job), rows);
    }

    private LeverageModel Model(Whitener whitener, ScoreError error, int rows) =>
        new(whitener, LeverageMethod.Sketch, Quality.Judge(error.Bound, options.Tolerance, _entriesRead))
        {
            RelativeError = error.Deviation,
            SampledRows = rows,
        };

    /// <summary>
    /// A sketch would fold the whole tail into the leading directions. A few passes from a random block do not.
    /// </summary>
    private Whitener Leading(Operand whole)
    {
        var leading = Whitener.Of(whole, options.Rank, options.Lambda, Math.Pow(options.Tolerance / 10, 2), job);
        _entriesRead += leading.Passes * a.Stored;
        return leading.Trimmed();
    }

    /// <summary>
    /// The inverse of a sketch's Gram matrix is too large by 1 / (1 - dimension / rows), as a Wishart matrix's is. With
    /// a ridge, correcting that changes the dimension in turn, and what is left of the change is the bias.
    /// </summary>
    private (Whitener Whitener, double Bias) OfSketch(int rows)
    {
        job.Report("Sketching", 0);
        var sa = Operand.Of(Sketch.SparseSign(rows, a.Rows, Math.Min(Nonzeros, rows), job.Random).Apply(a, job), job);
        Norms.RequireWorkable(a, sa.SquaredNorm);
        _entriesRead += a.Stored;

        Whitener Factor(double lambda) => Whitener.Of(sa, options.Rank, lambda, FactorTolerance, job).Trimmed();
        Whitener whitener = Factor(options.Lambda);
        double shrinkage = Math.Max(0.1, 1 - (whitener.Dimension / rows));
        whitener = options.Lambda > 0 ? Factor(options.Lambda * shrinkage) : whitener;
        LeverageOptions.RequireRoom(rows, whitener.Dimension);
        return (whitener.Scale(shrinkage), Math.Sqrt(shrinkage / (1 - (whitener.Dimension / rows))) - 1);
    }

    /// <summary>Fewer columns make a score cheaper. One that is a difference would lose its digits.</summary>
    private Whitener Projected(Whitener whitener) => options.Directions < whitener.Width && whitener.Ceiling == 0
        ? whitener with { W = LeverageSampler.Project(whitener.W, options.Directions, job), Width = options.Directions }
        : whitener;
}
