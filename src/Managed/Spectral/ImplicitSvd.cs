using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>
/// A ≈ U diag(Values) V', where U combines a few columns of A and V a few rows, so that neither is stored.
/// </summary>
/// <remarks>
/// U and V are orthonormal up to sampling error. Sampling from U needs the matrix's transpose; reading it does not.
/// </remarks>
public sealed class ImplicitSvd : ImplicitSpectrum
{
    private readonly Basis _left;
    private readonly Basis _right;

    private ImplicitSvd(
        ISampleQueryMatrix matrix, Basis left, Basis right, double[] values, double[] errors,
        SampleQueryOptions options, Job job)
        : base(matrix, values, errors, options, job) => (_left, _right) = (left, right);

    /// <summary>
    /// Estimates the largest singular values and their vectors, from about 3 × rows × samples entries.
    /// </summary>
    /// <param name="matrix">The matrix, which should be near one of this rank.</param>
    /// <param name="rank">How many singular values, at most.</param>
    /// <param name="options">The budget.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// The rank or an option is out of range, or an entry that is read is not finite.
    /// </exception>
    public static ImplicitSvd Compute(
        ISampleQueryMatrix matrix, int rank, SampleQueryOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Job job = (options ??= new()).Start(progress, cancellationToken);
        var skeleton = Skeleton.Of(matrix, rank, options, job);
        return options.Spend(
            samples => Measure(matrix, skeleton, rank, samples, options, job), svd => svd.RelativeError);
    }

    /// <summary>A column of U.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is not below the rank.</exception>
    public ISampleQueryVector LeftVector(int index) => _left.Vector(index);

    /// <summary>A column of V.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is not below the rank.</exception>
    public ISampleQueryVector RightVector(int index) => _right.Vector(index);

    /// <summary>The singular value transformation U f(S) V'. The values that were left out count as f(0) = 0.</summary>
    /// <exception cref="ArgumentException">The function is not finite at a singular value.</exception>
    public ImplicitMatrix Transform(Func<double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Map(_left, _right, function, 0);
    }

    /// <summary>The even transformation f(sqrt(A' A)), which is f(0) I + V (f(S) - f(0)) V'.</summary>
    /// <exception cref="ArgumentException">The function is not finite at zero or at a singular value.</exception>
    public ImplicitMatrix EvenTransform(Func<double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Map(_right, _right, function, Finite(function, 0));
    }

    /// <summary>The same approximation as a CUR decomposition: A ≈ A[:, Columns] Middle A[Rows, :].</summary>
    public ImplicitCur ToCur()
    {
        (OuterProductSample columns, OuterProductSample rows) = (_left.Rows.Sample, _right.Rows.Sample);
        DenseMatrix middle = _left.Coefficients.Copy().ScaleColumns(Values.Span)
            .Times(_right.Coefficients.Transposed(Job.Serial), Job.Serial);
        return new([.. columns.Indices], middle.ScaleRows(columns.Scales).ScaleColumns(rows.Scales), [.. rows.Indices]);
    }

    /// <summary>
    /// Makes both bases orthonormal, compresses the matrix to them, and turns them by the SVD of that.
    /// </summary>
    internal static ImplicitSvd Measure(
        ISampleQueryMatrix matrix, Skeleton skeleton, int rank, int samples, SampleQueryOptions options, Job job)
    {
        (Basis left, Probe leftProbe) = skeleton.Left.Orthonormalize(samples, job);
        (Basis right, Probe rightProbe) = skeleton.Right.Orthonormalize(samples, job);
        int side = Compression.Side(right, samples);
        var compression = Compression.Of(matrix, left.Probe(side, job), right.Probe(side, job), job);

        DenseSvd svd = compression.Middle.Svd(job);
        int kept = Math.Min(rank, svd.Values.Length);
        double[] signs = right.Times(svd.V, job).Signs()[..kept];
        DenseMatrix u = svd.U.Slice(.., ..kept).Copy().ScaleColumns(signs);
        DenseMatrix v = svd.V.Slice(.., ..kept).Copy().ScaleColumns(signs);

        // A value is off by half the error in the squared length of each of its vectors.
        double[] leftLengths = leftProbe.Times(u, job).LengthVariances();
        double[] rightLengths = rightProbe.Times(v, job).LengthVariances();
        double[] errors = [.. compression.Variances(u, v, job).Select((noise, k) =>
            Math.Sqrt(noise + (svd.Values[k] * svd.Values[k] * (leftLengths[k] + rightLengths[k]) / 4)))];
        return new(matrix, left.Times(u, job), right.Times(v, job), svd.Values[..kept], errors, options, job);
    }
}
