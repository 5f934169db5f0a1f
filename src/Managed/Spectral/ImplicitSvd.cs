using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>
/// A ≈ U diag(Values) V', where U combines a few columns of A and V a few rows, so that neither is stored. If passes
/// over A were cheaper than sampling it, they are stored.
/// </summary>
/// <remarks>
/// U and V are orthonormal up to sampling error. Drawing from a sampled U needs the matrix's transpose; reading it does
/// not. The sign of a pair makes the largest coefficient of V's column positive, or its largest entry if it is stored.
/// </remarks>
public sealed class ImplicitSvd : ImplicitSpectrum
{
    private readonly ISampleQueryMatrix _matrix;
    private readonly SampleQueryOptions _options;
    private readonly Basis _left;
    private readonly Basis _right;

    private ImplicitSvd(ISampleQueryMatrix matrix, SampleQueryOptions options, Decomposition model, Quality quality)
        : base(model, quality) =>
        (_matrix, _options, _left, _right) = (matrix, options, model.Kept(Side.Left), model.Kept(Side.Right));

    /// <summary>
    /// Estimates the largest singular values and their vectors. An attempt reads about 3 × rows × samples entries, and
    /// the attempts grow until the tolerance is met, or give way to passes over the matrix.
    /// </summary>
    /// <param name="matrix">The matrix. Sampling pays only if it is near one of this rank.</param>
    /// <param name="rank">How many singular values, at most.</param>
    /// <param name="options">The tolerance and the budget.</param>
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
        SampleQueryRun run = new(options ??= new(), progress, cancellationToken);
        (Decomposition model, Quality quality) = new Decomposer(matrix, rank, symmetric: false, run).Refine();
        return new(matrix, options, model, quality);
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
        return Map(Side.Right, Side.Left, function, 0);
    }

    /// <summary>The even transformation f(sqrt(A' A)), which is f(0) I + V (f(S) - f(0)) V'.</summary>
    /// <exception cref="ArgumentException">The function is not finite at zero or at a singular value.</exception>
    public ImplicitMatrix EvenTransform(Func<double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Map(Side.Right, Side.Right, function, Finite(function, 0));
    }

    /// <summary>The same approximation as a CUR decomposition: A ≈ A[:, Columns] Middle A[Rows, :].</summary>
    /// <remarks>
    /// After sampling it costs nothing. After passes it draws rows and columns by leverage, as many as the tolerance
    /// needs up to the limit of <see cref="SampleQueryOptions.Rows"/>, and reads them.
    /// </remarks>
    public ImplicitCur ToCur() => ToCur(CancellationToken.None);

    /// <inheritdoc cref="ToCur()"/>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    public ImplicitCur ToCur(CancellationToken cancellationToken) => Model.Source is null
        ? CurFit.Of(_matrix, Model, new(_options, null, cancellationToken))
        : CurFit.Of(_left, _right, Values.Span, Job.Serial) with { Quality = Transform(value => value).Quality };
}
