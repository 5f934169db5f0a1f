using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>
/// A matrix of low rank, plus a multiple of the identity, that is known through a few rows and columns of another.
/// </summary>
/// <remarks>It is immutable, and threads may share it. It reads the other matrix, which must not change.</remarks>
public sealed class ImplicitMatrix : ISampleQueryMatrix
{
    private readonly SpectralMap _map;
    private readonly Func<double, double> _gain;
    private readonly ISampleQueryMatrix _entries;

    /// <summary>Makes the map that has this gain at each value.</summary>
    internal ImplicitMatrix(SpectralMap map, Func<double, double> gain, Quality quality)
    {
        (_map, _gain, Quality, CapturedEnergy) = (map, gain, quality, map.Model.CapturedEnergy());
        (Basis left, Basis right) = (map.Model.Kept(map.To), map.Model.Kept(map.From));
        left.Coefficients.ScaleColumns([.. map.Model.Values.Take(map.Model.Rank).Select(gain)]);
        FactoredMatrix lowRank = new(left.Rows, right.Rows, (left.Coefficients, right.Coefficients));
        _entries = map.Shift == 0
            ? lowRank
            : new MatrixCombination([lowRank, new IdentityView(lowRank.Rows)], [1, map.Shift]);
    }

    /// <summary>Makes basis diag(gains) basis' + shift I, which is known to be this good.</summary>
    internal ImplicitMatrix(Basis basis, double[] gains, double shift, Quality quality)
        : this(
            new(new(basis, basis, gains, gains.Length) { Residual = quality.Error }, Side.Left, Side.Left, shift),
            gain => gain, quality)
    {
    }

    /// <inheritdoc/>
    public long Rows => _entries.Rows;

    /// <inheritdoc/>
    public long Columns => _entries.Columns;

    /// <summary>The transpose, not copied.</summary>
    public ImplicitMatrix Transpose => new(_map.Transposed, _gain, Quality) { CapturedEnergy = CapturedEnergy };

    /// <summary>
    /// How good it is. The error is that of the part of low rank, in the Frobenius norm, against the same function of
    /// the best approximation of that rank. The tolerance and the entries read are those of the decomposition.
    /// </summary>
    public Quality Quality { get; }

    /// <inheritdoc cref="ImplicitVector.CapturedEnergy"/>
    public Estimate CapturedEnergy { get; internal init; }

    ISampleQueryMatrix ISampleQueryMatrix.Transpose => Transpose;

    /// <inheritdoc/>
    public double TotalWeight => _entries.TotalWeight;

    /// <inheritdoc/>
    public double this[long row, long column] => _entries[row, column];

    /// <summary>
    /// Multiplies a vector, from about rows × samples entries of the other matrix and samples of the vector.
    /// </summary>
    /// <param name="vector">The vector.</param>
    /// <param name="options">
    /// The tolerance, and the budget for the vector's coordinates. The result's error includes the matrix's, which only
    /// a better decomposition lowers.
    /// </param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// The length does not fit, an option is out of range, or an entry is not finite.
    /// </exception>
    public ImplicitVector Apply(
        ISampleQueryVector vector, SampleQueryOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(vector);
        Access.RequireSame(vector.Length, Columns, "The number of columns and the vector's length");
        SampleQueryRun run = new(options ?? new(), null, cancellationToken);
        SpectralMap map = _map with { Model = _map.Model.Watched(run.Counter) };
        Term term = new(_gain, run.Counter.Watch(vector));
        MatrixView? view =
            map.Model.Source is null ? null : MatrixView.Fresh(map.Model, map.From, term.Vector, run.Job);

        // Stored vectors cost nothing to read whole. An entry of a sampled one reads all its lines.
        int lines = view is null ? 0 : map.Model[map.From].Rows.Sample.Count;
        (ISampleQueryVector image, Quality quality) = run.Refine(
            new Plan<ISampleQueryVector>(effort => Attempt(effort.Samples))
            {
                FirstLines = lines + 1,
                Passes = Columns <= WholeMatrix.Longest ? new(lines * Columns, () => Attempt((int)Columns)) : null,
            });
        return new(image, quality, CapturedEnergy);

        Checked<ISampleQueryVector> Attempt(int samples)
        {
            Image found = map.Apply([term], samples, view, run.Job);
            return new(found.Vector, new(Noise: found.Projecting, Fixed: found.Model.Total));
        }
    }

    /// <inheritdoc/>
    public double RowWeight(long row) => _entries.RowWeight(row);

    /// <inheritdoc/>
    public void ProposeRows(RandomSource random, Span<long> rows) => _entries.ProposeRows(random, rows);

    /// <inheritdoc/>
    public void ProposeInRow(long row, RandomSource random, Span<long> columns) =>
        _entries.ProposeInRow(row, random, columns);

    /// <inheritdoc/>
    public void Read(ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights) =>
        _entries.Read(rows, columns, values, weights);

    /// <summary>Formats it as "40 x 30 of rank 3; converged, error ...".</summary>
    public override string ToString() =>
        $"{Rows} x {Columns} of rank {_map.Model.Rank}{(_map.Shift == 0 ? "" : ", shifted")}; {Quality}";
}
