using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>
/// The columns of R' X, for sampled rows R: a basis that is described by a few numbers, however long it is.
/// </summary>
/// <param name="Rows">R.</param>
/// <param name="Coefficients">X.</param>
/// <param name="Guide">Proposes the indices at which the basis is large.</param>
internal sealed record Basis(SampledRows Rows, DenseMatrix Coefficients, ISampleQueryVector Guide)
{
    public int Width => Coefficients.Columns;

    /// <summary>Stored columns. Their guide proposes by leverage, if they are orthonormal.</summary>
    public static Basis Of(DenseMatrix vectors, Job job)
    {
        SampledRows rows = new(new StoredMatrix(vectors.Transposed(job)), OuterProductSample.All(vectors.Columns));
        return new(rows, DenseMatrix.Identity(vectors.Columns, vectors.Columns), rows);
    }

    /// <summary>For each column, the sign that makes its largest entry positive.</summary>
    public static double[] Signs(DenseMatrix columns) =>
        [.. Enumerable.Range(0, columns.Columns).Select(k =>
            Math.CopySign(1, TensorPrimitives.MaxMagnitude<double>(columns.Column(k))))];

    /// <summary>The same basis, read through another access to the same matrix.</summary>
    public Basis Over(ISampleQueryMatrix matrix)
    {
        SampledRows rows = new(matrix, Rows.Sample);
        return new(rows, Coefficients, Guide == Rows ? rows : Guide);
    }

    /// <summary>The basis times a small matrix.</summary>
    public Basis Times(DenseMatrix small, Job job) => this with { Coefficients = Coefficients.Times(small, job) };

    /// <summary>The vector that has these coordinates.</summary>
    public ISampleQueryVector Vector(double[] coordinates) =>
        new RowCombination(Rows, Coefficients.Times(DenseMatrix.OfColumn(coordinates), Job.Serial));

    /// <summary>One of the basis vectors.</summary>
    public ISampleQueryVector Vector(int index)
    {
        RequireRange.Index(index, Width, nameof(index));
        return new RowCombination(Rows, DenseMatrix.OfColumn(Coefficients.Column(index)));
    }

    /// <summary>
    /// Reads the basis at distinct indices, which a guide proposes: its own, unless another is given.
    /// </summary>
    public Probe Probe(int count, Job job, ISampleQueryVector? guide = null) =>
        At(OuterProductSample.Distinct(guide ?? Guide, Math.Max(count, 4 * Width), job), job);

    /// <summary>Reads the basis at sampled indices.</summary>
    public Probe At(OuterProductSample sample, Job job) =>
        new(sample, Rows.Combine(sample.Indices, Coefficients, job).ScaleRows(sample.Scales));

    /// <summary>
    /// A basis of the same span that is orthonormal on a probe, and so nearly orthonormal; and that probe.
    /// </summary>
    public (Basis Basis, Probe Probe) Orthonormalize(int samples, Job job)
    {
        job.Report("Measuring", 0);
        Probe probe = Probe(samples, job);
        DenseMatrix whitening = probe.Whitening(job);
        return (Times(whitening, job), probe.Times(whitening, job));
    }

    /// <summary>
    /// Estimates the coordinates of vectors in an orthonormal basis. Least squares on one probe, unlike an inner
    /// product for each coordinate, has no error from the part of a vector that lies in the span.
    /// </summary>
    public Projection[] Project(ISampleQueryVector[] vectors, int samples, Job job)
    {
        job.Report("Projecting", 0);
        Probe probe = Probe(samples, job, VectorCombination.Blend(Guide, VectorCombination.Blend(vectors)));
        DenseMatrix seen = vectors.Select(vector => probe.Sample.Read(vector, job)).Aggregate((a, b) => a.Beside(b));
        DenseMatrix coordinates = probe.Fit(seen, job);
        DenseMatrix variances = probe.ProductVariances(probe.Values.Times(coordinates, job).Add(seen, -1), job);
        return [.. seen.SquaredColumns().Select((squaredNorm, t) =>
            new Projection(coordinates.Column(t), variances.Column(t), squaredNorm))];
    }
}

/// <summary>A vector's estimated coordinates in a basis, their variances, and its estimated squared norm.</summary>
internal sealed record Projection(double[] Coordinates, double[] Variances, double SquaredNorm);
