using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.LowRank;

/// <summary>A low-rank model A ≈ A V V'. It is immutable, and threads may share it.</summary>
/// <remarks>
/// It keeps V and the singular values; a row's coordinates are computed when asked for, from its current entries.
/// Entries in columns that arrived after the fit count as zero. The largest entry of each column of V is positive.
/// </remarks>
public sealed partial class SvdResult
{
    private readonly double[] _meanCoordinates;

    internal SvdResult(Spectrum spectrum, double[]? mean)
    {
        SingularValues = spectrum.Values;
        V = spectrum.Vectors;
        Mean = mean;
        _meanCoordinates = mean is null ? new double[Rank] : DenseMatrix.OfRow(mean).Times(V, Job.Serial).ToArray();
    }

    /// <summary>The number of singular values.</summary>
    public int Rank => SingularValues.Length;

    /// <summary>The singular values, in descending order. Those beyond the matrix's own rank are zero.</summary>
    public ReadOnlyMemory<double> SingularValues { get; }

    /// <summary>The right singular vectors: columns × rank, orthonormal.</summary>
    public DenseMatrix V { get; }

    /// <summary>The column means that were subtracted, or nothing if the fit was not centred.</summary>
    public ReadOnlyMemory<double> Mean { get; }

    /// <summary>
    /// ‖A V‖² / ‖A‖², in the Frobenius norm; 1 for a zero matrix. A sampled fit estimates it from fresh draws. A fit
    /// that read the whole matrix knows it up to its convergence error.
    /// </summary>
    public Estimate CapturedEnergy { get; internal init; }

    /// <summary>The method that was used.</summary>
    public SvdMethod Method { get; internal init; }

    /// <summary>
    /// How many sampled rows the model was fitted to, or started from; 0 if none. A sample that gave way to the whole
    /// matrix counts every row that is not zero.
    /// </summary>
    public int SampledRows { get; internal init; }

    /// <summary>How many passes the fit made, apart from its check: over the matrix, or over a sample.</summary>
    public int Iterations { get; internal init; }

    /// <summary>
    /// How good V is. The error is the share of the best model's energy that this one lacks, 1 - ‖A V‖² / ‖Aₖ‖² in the
    /// Frobenius norm, where Aₖ is the best approximation of the same rank. It is NaN in a file of an earlier release.
    /// </summary>
    public Quality Quality { get; internal init; } = Quality.Unmeasured(converged: true);

    /// <summary>Whether the tolerance was met, as <see cref="Quality"/> says.</summary>
    public bool Converged => Quality.Converged;

    /// <summary>
    /// The chosen columns and rows with their middle factor, if the method was <see cref="SvdMethod.Cur"/>.
    /// </summary>
    public CurFactors? Cur { get; internal init; }

    /// <summary>Computes the coordinates (rows - mean) V of any rows.</summary>
    /// <exception cref="ArgumentException">An entry is not finite, or dense rows have too few columns.</exception>
    public DenseMatrix Transform(Matrix rows, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rows);
        Job job = new(options, null, cancellationToken);
        using MatrixHold hold = rows.Hold();
        ModelInput.RequireWidth(rows, V.Rows, nameof(rows));
        return ModelInput.Finite(rows.Times(V.WithRows(rows.Columns), job), rows).AddToRows(_meanCoordinates, -1);
    }

    /// <summary>Computes the coordinates of one sparse row, in O(rank) for each entry. Allocates nothing.</summary>
    /// <param name="columns">The row's columns.</param>
    /// <param name="values">Their values.</param>
    /// <param name="coordinates">Receives <see cref="Rank"/> numbers.</param>
    /// <exception cref="ArgumentException">
    /// A span has the wrong length, a column is negative, or a value is not finite.
    /// </exception>
    public void Transform(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, Span<double> coordinates)
    {
        RequireRange.Length(values.Length, columns.Length, "column");
        RequireRange.Length(coordinates.Length, Rank, "singular value");
        TensorPrimitives.Negate(_meanCoordinates, coordinates);
        for (int p = 0; p < columns.Length; p++)
        {
            ModelInput.RequireEntry(columns[p], values[p]);
            if (columns[p] < V.Rows)
            {
                TensorPrimitives.MultiplyAdd(V.Row(columns[p]), values[p], coordinates, coordinates);
            }
        }
    }

    /// <summary>Computes the dense rows that have these coordinates: coordinates V' + mean.</summary>
    /// <exception cref="ArgumentException">The coordinates do not have <see cref="Rank"/> columns.</exception>
    public DenseMatrix InverseTransform(
        DenseMatrix coordinates, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(coordinates);
        RequireRange.Length(coordinates.Columns, Rank, "singular value");
        Job job = new(options, null, cancellationToken);
        DenseMatrix rows = coordinates.Times(V.Transposed(job), job);
        return Mean.IsEmpty ? rows : rows.AddToRows(Mean.Span, 1);
    }

    /// <summary>
    /// Computes U in A ≈ U diag(s) V', in one pass: the orthonormal columns nearest to the matrix's coordinates.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The matrix has fewer rows than the rank, or does not fit the model.
    /// </exception>
    public DenseMatrix ComputeU(
        Matrix matrix, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        DenseMatrix coordinates = Transform(matrix, options, cancellationToken);
        if (coordinates.Rows < Rank)
        {
            throw new ArgumentException(
                $"U has {Rank} orthonormal columns, and the matrix only {coordinates.Rows} rows.", nameof(matrix));
        }

        Job job = new(options, null, cancellationToken);
        DenseSvd polar = coordinates.TallSvd(Rank, job);
        return polar.U.Times(polar.V.Transposed(job), job);
    }

    /// <summary>Formats it as "Rank 10 SVD by Sample of 500 rows: converged, error 0.012 ...".</summary>
    public override string ToString() => FormattableString.Invariant(
        $"Rank {Rank} SVD by {Method}{(SampledRows > 0 ? $" of {SampledRows} rows" : "")}: {Quality}");
}
