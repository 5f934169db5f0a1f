using System.Globalization;
using System.Numerics.Tensors;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Applications;

/// <summary>
/// Principal component analysis, with the conventions of scikit-learn. It is immutable, and threads may share it.
/// </summary>
/// <remarks>
/// Members that take rows or coordinates throw <see cref="ArgumentException"/> if they have the wrong width, or an
/// entry that is not finite.
/// </remarks>
public sealed class Pca
{
    private const string Kind = "pca";

    // Of each variance. A component's own error is about the root of this.
    private const double DefaultTolerance = 1e-8;

    private readonly SvdResult _svd;
    private readonly int _rows;

    private Pca(SvdResult svd, int rows)
    {
        (_svd, _rows) = (svd, rows);
        double[] variances = [.. svd.SingularValues.ToArray().Select(value => value * value / (rows - 1))];
        double sum = variances.Sum();
        ExplainedVariance = variances;
        ExplainedVarianceRatio =
            Array.ConvertAll(variances, variance => sum > 0 ? variance / sum * svd.CapturedEnergy.Value : 0);
    }

    /// <summary>The number of components.</summary>
    public int Rank => _svd.Rank;

    /// <summary>
    /// An orthonormal row for each component, as wide as the data. The largest entry of each is positive.
    /// </summary>
    public DenseMatrix Components => field ??= _svd.V.Transposed(Job.Serial);

    /// <summary>The mean of each column of the data.</summary>
    public ReadOnlyMemory<double> Mean => _svd.Mean;

    /// <summary>The singular values of the centred data, in descending order.</summary>
    public ReadOnlyMemory<double> SingularValues => _svd.SingularValues;

    /// <summary>
    /// The variance of the data along each component: its squared singular value over the number of rows less one.
    /// </summary>
    public ReadOnlyMemory<double> ExplainedVariance { get; }

    /// <summary>Each component's share of the variance of all the columns, or 0 if the data has none.</summary>
    public ReadOnlyMemory<double> ExplainedVarianceRatio { get; }

    /// <inheritdoc cref="SvdResult.Quality"/>
    public Quality Quality => _svd.Quality;

    /// <summary>Centres the columns, without scaling them, and finds the directions of greatest variance.</summary>
    /// <remarks>It makes passes over all the data, and sparse data stays sparse.</remarks>
    /// <param name="data">A row for each example, and at least two.</param>
    /// <param name="rank">How many components, from 1 to the smaller dimension.</param>
    /// <param name="options">
    /// As for <see cref="Svd.Truncated"/>, but the data is always centred, and the default method finds each variance
    /// to about eight digits.
    /// </param>
    /// <param name="progress">Told of each pass.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// There is only one row, the rank or an option is out of range, or an entry is not finite.
    /// </exception>
    public static Pca Fit(
        Matrix data, int rank, SvdOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        options = (options ?? new()) with { Center = true };
        if (options is { Method: SvdMethod.Auto, Tolerance: null })
        {
            options = options with { Tolerance = DefaultTolerance };
        }

        Matrix frozen = data.Freeze(new(options, null, cancellationToken));
        return frozen.Rows >= 2
            ? new(Svd.Truncated(frozen, rank, options, progress, cancellationToken), frozen.Rows)
            : throw new ArgumentException(
                $"The data is {frozen.Rows} x {frozen.Columns}; a variance needs at least 2 rows.", nameof(data));
    }

    /// <inheritdoc cref="SvdResult.Load(string)"/>
    public static Pca Load(string path) => Snapshot.Load(path, Kind, FromSnapshot);

    /// <inheritdoc cref="SvdResult.Load(Stream)"/>
    public static Pca Load(Stream stream) => Snapshot.Load(stream, Kind, FromSnapshot);

    /// <summary>The coordinates of each row along the components, in one pass. Sparse rows stay sparse.</summary>
    public DenseMatrix Transform(Matrix rows, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rows);
        RequireWidth(rows.Columns, Mean.Length, "column of the data", nameof(rows));
        return _svd.Transform(rows, options, cancellationToken);
    }

    /// <summary>The coordinates of one row along the components.</summary>
    public double[] Transform(ReadOnlySpan<double> row)
    {
        RequireWidth(row.Length, Mean.Length, "column of the data", nameof(row));
        return _svd.Transform(DenseMatrix.OfRow(row.ToArray())).ToArray();
    }

    /// <summary>The dense rows that have these coordinates, with the mean added back.</summary>
    public DenseMatrix InverseTransform(
        DenseMatrix coordinates, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(coordinates);
        RequireWidth(coordinates.Columns, Rank, "component", nameof(coordinates));
        if (coordinates.Rows > 0 && !TensorPrimitives.IsFiniteAll(coordinates.Packed.Span))
        {
            Norms.RequireWorkable(coordinates, double.NaN);
        }

        return _svd.InverseTransform(coordinates, options, cancellationToken);
    }

    /// <summary>The row that has these coordinates, with the mean added back.</summary>
    public double[] InverseTransform(ReadOnlySpan<double> coordinates) =>
        InverseTransform(DenseMatrix.OfRow(coordinates.ToArray())).ToArray();

    /// <summary>
    /// Writes the model. Whatever happens meanwhile, the path holds the old file or the new one, whole.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path) => ToSnapshot().Save(path);

    /// <summary>Writes the model to a stream, which stays open.</summary>
    public void Save(Stream stream) => ToSnapshot().Save(stream);

    /// <summary>Formats it as "PCA of 150 x 4: 2 components explain 97.8% of the variance".</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"PCA of {_rows:N0} x {Mean.Length:N0}: {Rank} {(Rank == 1 ? "component explains" : "components explain")} "
        + $"{100 * TensorPrimitives.Sum(ExplainedVarianceRatio.Span):F1}% of the variance");

    private static void RequireWidth(int width, int expected, string each, string name)
    {
        if (width != expected)
        {
            throw new ArgumentException($"The width is {width}; it must be {expected}, one for each {each}.", name);
        }
    }

    private static Pca FromSnapshot(Snapshot snapshot)
    {
        var svd = SvdResult.FromSnapshot(snapshot.GetPart(SvdResult.Kind));
        Snapshot.Require(!svd.Mean.IsEmpty, "it has no mean");
        return new(svd, snapshot.GetInteger("rows", 2, int.MaxValue));
    }

    private Snapshot ToSnapshot() =>
        new Snapshot(Kind).AddPart(SvdResult.Kind, _svd.ToSnapshot()).AddInteger("rows", _rows);
}
