namespace Sublinear.Learning;

/// <summary>The settings of <see cref="SketchLearner.ForLowRank"/>.</summary>
public sealed record LowRankLearningOptions : LearningOptions
{
    /// <summary>How the positions are chosen. The default is the inner-product method.</summary>
    public PositionMethod Positions { get; init; }

    /// <summary>How the values are chosen. The default is gradient descent on the low-rank error.</summary>
    public ValueMethod Values { get; init; }

    /// <summary>Whether to learn the right sketch of the two-sided algorithm, which compresses the columns.</summary>
    /// <remarks>That algorithm's two inner sketches stay random.</remarks>
    public bool Right { get; init; }

    /// <summary>
    /// Whether to add the rows that the inner-product method sampled, which doubles the size. They keep the sketch good
    /// for any matrix whose ridge leverage scores are like the examples'.
    /// </summary>
    public bool KeepSampledRows { get; init; }

    internal void Validate(int rank, int rows, TrainingSet examples)
    {
        ValidateDescent();
        int most = Math.Min(examples.Rows, examples.Columns);
        Require.That(
            rank >= 1 && rank <= most, $"The rank is {rank}; for these examples it must be from 1 to {most}.");
        Require.That(
            rows >= rank && rows <= examples.Rows,
            $"The sketch has {rows} rows; it must have from {rank}, the rank, to {examples.Rows}.");
        Require.Known(Positions, "method for positions");
        Require.Known(Values, "method for values");
        Require.That(
            !KeepSampledRows || Positions is PositionMethod.InnerProduct,
            $"The method {Positions} samples no rows to keep; use InnerProduct, or leave KeepSampledRows unset.");
    }
}
