namespace Sublinear.Learning;

/// <summary>The settings of <see cref="SketchLearner.ForEmbedding"/>.</summary>
public sealed record EmbeddingLearningOptions : LearningOptions
{
    /// <summary>
    /// How many rows of the sketch each keep one row of high leverage to themselves. The default is 30% of them, and 0
    /// leaves every position random.
    /// </summary>
    /// <remarks>The rows kept are those that most often have five times the average leverage.</remarks>
    public int? HeavyRows { get; init; }

    internal void Validate(int rows, TrainingSet examples)
    {
        ValidateDescent();
        Require.That(
            examples.Columns <= examples.Rows,
            $"The examples are {examples.Rows} x {examples.Columns}; only tall ones can be embedded.");
        Require.That(
            rows >= examples.Columns && rows <= examples.Rows,
            $"The sketch has {rows} rows; for these examples it must have from {examples.Columns} to {examples.Rows}.");
        Require.That(
            !(HeavyRows < 0 || HeavyRows >= rows),
            $"There are {HeavyRows} heavy rows; there must be from 0 to {rows - 1}.");
    }
}
