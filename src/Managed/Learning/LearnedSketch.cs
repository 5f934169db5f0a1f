using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Sketching;

namespace Sublinear.Learning;

/// <summary>A sketch that was trained on examples. It is immutable, and threads may share it.</summary>
public sealed class LearnedSketch
{
    internal const string Kind = "learned-sketch";

    private readonly HeavyRows _heavy;

    internal LearnedSketch(Sketch sketch, Estimate loss, HeavyRows heavy)
    {
        Sketch = sketch;
        Loss = loss;
        _heavy = heavy;
    }

    /// <summary>The operator, which is used like any other.</summary>
    public Sketch Sketch { get; }

    /// <summary>
    /// The mean loss on the examples, estimated from at most eight. For low rank it is ‖A - X‖ / ‖A‖, and for an
    /// embedding ‖(A R⁻¹)' A R⁻¹ - I‖, where S A = Q R; both in the Frobenius norm.
    /// </summary>
    public Estimate Loss { get; }

    /// <summary>
    /// The rows of the input that have a row of the sketch to themselves, the heaviest first. Only an embedding has
    /// any.
    /// </summary>
    public ReadOnlyMemory<int> HeavyRows => _heavy.Indices;

    /// <summary>Reads what <see cref="Save(string)"/> wrote.</summary>
    /// <exception cref="InvalidDataException">The file is truncated, altered, newer or of another kind.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static LearnedSketch Load(string path) => Snapshot.Load(path, Kind, FromSnapshot);

    /// <summary>Reads a learned sketch from a stream, which stays open and is left just after it.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static LearnedSketch Load(Stream stream) => Snapshot.Load(stream, Kind, FromSnapshot);

    /// <summary>Writes the sketch with its heavy rows. The path holds the old file or the new one, whole.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path) => ToSnapshot().Save(path);

    /// <summary>Writes the sketch with its heavy rows to a stream, which stays open.</summary>
    /// <inheritdoc cref="Save(string)" path="/exception"/>
    public void Save(Stream stream) => ToSnapshot().Save(stream);

    /// <summary>
    /// A sketch of the same size for a matrix whose rows come in another order than the examples', or in another
    /// number. The row nearest to each heavy row's mean is kept whole, and the others are hashed at random. It costs
    /// one product of the matrix with those means.
    /// </summary>
    /// <remarks>
    /// It compares whole rows, where Appendix B.1 of Li and others (2023) compares three random projections. Learned
    /// values belong to particular rows, so the result has plain signs.
    /// </remarks>
    /// <exception cref="InvalidOperationException">The sketch has no heavy rows.</exception>
    /// <exception cref="ArgumentException">
    /// The matrix has other columns than the examples, too few rows, or an entry that is not finite.
    /// </exception>
    public Sketch MatchRows(Matrix matrix, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (HeavyRows.IsEmpty)
        {
            throw new InvalidOperationException(
                "The sketch was learned without heavy rows, so there are none to match.");
        }

        Job job = new(options, null, cancellationToken);
        using MatrixHold hold = matrix.Hold();
        RequireRange.Length(matrix.Columns, _heavy.Means.Columns, "column of the examples");
        ArgumentOutOfRangeException.ThrowIfLessThan(matrix.Rows, HeavyRows.Length);
        return (_heavy with { Indices = _heavy.Locate(matrix, job) }).Place(Sketch.Rows, matrix.Rows, job.Random)
            .ToSketch();
    }

    internal static LearnedSketch FromSnapshot(Snapshot snapshot)
    {
        var sketch = Sketch.FromSnapshot(snapshot.GetPart("sketch"));
        DenseMatrix means = snapshot.GetDense("heavy-means");
        int[] rows = snapshot.GetArray<int>("heavy-rows", means.Rows).ToArray();
        Snapshot.Require(
            rows.Length < sketch.Rows && rows.All(row => (uint)row < (uint)sketch.Columns),
            "its heavy rows do not fit the sketch");
        return new(sketch, snapshot.GetEstimate("loss"), new(rows, means));
    }

    private Snapshot ToSnapshot() => new Snapshot(Kind)
        .AddPart("sketch", Sketch.ToSnapshot())
        .AddEstimate("loss", Loss)
        .AddArray("heavy-rows", HeavyRows)
        .AddMatrix("heavy-means", _heavy.Means);
}
