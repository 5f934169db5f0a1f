using System.Numerics.Tensors;

namespace Sublinear.Leverage;

/// <summary>The leverage score of every row of a matrix. It is immutable, and threads may share it.</summary>
public sealed class LeverageResult
{
    internal LeverageResult(double[] scores, LeverageModel model, long entriesScored)
    {
        (Scores, Coherence, Model) = (scores, scores.Length == 0 ? 0 : TensorPrimitives.Max<double>(scores), model);
        Quality fit = model.Quality;
        Quality = new(fit.Error, fit.Tolerance, fit.Converged, fit.EntriesRead + entriesScored);
    }

    /// <summary>The scores, each from 0 to 1.</summary>
    public ReadOnlyMemory<double> Scores { get; }

    /// <summary>The largest score.</summary>
    public double Coherence { get; }

    /// <summary>The model that gave the scores, with the statistical dimension and their accuracy.</summary>
    public LeverageModel Model { get; }

    /// <summary>
    /// The model's quality, whose error is the relative error that 99 scores in 100 stay within. Its count of entries
    /// includes the pass that scored the rows.
    /// </summary>
    public Quality Quality { get; }

    /// <summary>
    /// Up to this many rows, in descending order of score. Of equal scores the earlier row comes first.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public int[] MostInfluential(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return [.. Enumerable.Range(0, Scores.Length).OrderByDescending(row => Scores.Span[row]).Take(count)];
    }

    /// <summary>Formats the method, the coherence and the quality on one line.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Model.Heading}, {Scores.Length} scores up to {Coherence:G3}: {Quality}");
}
