using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>A matrix N for which N N' is near the pseudo-inverse of T' T + lambda I.</summary>
/// <remarks>
/// Conditioning and rank are judged with the columns of T scaled to one length, so their units do not matter.
/// </remarks>
/// <param name="N">It has fewer columns than rows if T is rank-deficient, and they then span the rows of T.</param>
/// <param name="Condition">By how much N' magnifies a rounding error in each column of T.</param>
/// <param name="Defect">
/// A bound on the distance of N' (T' T + lambda I) N from the identity, or 1 if none is known.
/// </param>
internal sealed record Preconditioner(Matrix N, double Condition, double Defect = 1)
{
    public const double Epsilon = 2.220446049250313e-16;

    // The backward error of a factorization, with the sums that lead to it.
    private const double FactorError = 16 * Epsilon;

    // Entries of a unit null vector below this are rounding error, which undoing the scaling of columns could magnify.
    private const double NullNoise = 1e-13;

    // The shift covers the rounding error of a Gram matrix, and a pivot below this could be that of the second one.
    private const double DiagonalShift = 1e-11;
    private const double SmallestPivot = 1e-4;

    /// <summary>The numerical rank of T, if it was factored and lambda does not hide it.</summary>
    public int? Rank { get; init; }

    /// <summary>An orthonormal basis of what N leaves out, if anything.</summary>
    public DenseMatrix? NullSpace { get; init; }

    /// <summary>
    /// Gives roughly the inverse of N' (T' T + lambda I) N times a block, where N alone does too little.
    /// </summary>
    public Func<DenseMatrix, DenseMatrix>? Invert { get; init; }

    /// <summary>N N' times a block.</summary>
    public DenseMatrix Solve(DenseMatrix rightSide, Job job) => N.Times(N.TransposeTimes(rightSide, job), job);

    /// <summary>The singular value, of a matrix with unit columns, that rounding errors alone can produce.</summary>
    public static double RankTolerance(int rows) => FactorError * Math.Sqrt(Math.Max(1, rows));

    /// <summary>
    /// The diagonal that divides each unknown by the root of one of these numbers, none of them zero.
    /// </summary>
    public static Preconditioner Diagonal(double[] squares, double condition)
    {
        long[] offsets = [.. Enumerable.Range(0, squares.Length + 1).Select(offset => (long)offset)];
        double[] entries = Array.ConvertAll(squares, square => 1 / Math.Sqrt(square));
        return new(
            CsrMatrix.Trusted(squares.Length, offsets, Enumerable.Range(0, squares.Length).ToArray(), entries),
            condition);
    }

    /// <summary>
    /// The multiple of the identity that keeps products near 1, for a T of this squared Frobenius norm.
    /// </summary>
    /// <remarks>
    /// It cannot keep clear of a null space, along which an iteration that chased rounding error would run away. So its
    /// condition allows for the worst error of a sum over the rows, not the typical one.
    /// </remarks>
    public static Preconditioner Uniform(ILinearOperator t, double squaredNorm, double lambda)
    {
        double worstRounding = 100 + (4 * Math.Sqrt(t.Rows));
        double square = squaredNorm + lambda > 0 ? squaredNorm + lambda : 1;
        return Diagonal([.. Enumerable.Repeat(square, t.Columns)], worstRounding * Math.Sqrt(squaredNorm / square));
    }

    /// <summary>
    /// From the Cholesky factor of the Gram matrix, or null if T is too ill-conditioned to be squared.
    /// </summary>
    public static Preconditioner? OfGram(Design t, double lambda, Job job)
    {
        job.Report("Factoring", 0);
        return OfGram(t.Gram(lambda, job), t, lambda, job);
    }

    /// <summary>From the triangle of a QR factorization of T, stacked on √lambda I.</summary>
    public static Preconditioner OfTriangle(DenseMatrix r, Design t, double lambda, Job job) =>
        OfFullRank(r, t, lambda, job) ?? OfSingularVectors(r, t, lambda, job);

    /// <summary>From the Gram matrix if that is accurate, and otherwise from QR.</summary>
    public static Preconditioner Of(Design t, double lambda, Job job) =>
        OfGram(t, lambda, job) ?? OfTriangle(t.Triangle(lambda, job), t, lambda, job);

    /// <summary>From a sketch or a sample of T. Directions that it has lost, and T has not, are put back.</summary>
    public static Preconditioner OfSketch(Design sketch, ILinearOperator t, double lambda, Job job)
    {
        job.Report("Factoring", 0);
        DenseMatrix gram = sketch.Gram(lambda, job);
        if ((OfGram(gram, sketch, lambda, job) ?? OfShiftedGram(gram, sketch, lambda, job)) is { } cheap)
        {
            return cheap with { Defect = 1 };
        }

        DenseMatrix r = sketch.Triangle(lambda, job);
        Preconditioner found = OfTriangle(r, sketch, lambda, job);
        if (found.NullSpace is { } lost && !Annihilates(t, lost, Magnitudes(r, sketch.Means), job))
        {
            DenseMatrix missed = t.TransposeTimes(t.Times(lost, job).Qr(job).Q, job).Transposed(job);
            found = OfTriangle(TallBlocks.Extend(r, missed, job), sketch, lambda, job);
        }

        return found with { Defect = 1 };
    }

    private static Preconditioner? OfGram(DenseMatrix gram, Design t, double lambda, Job job)
    {
        if (gram.Cholesky(job) is not { } r || OfFullRank(r, t, lambda, job) is not { } full)
        {
            return null;
        }

        double defect = FactorError * full.Condition * full.Condition;
        return defect < 0.1 ? full with { Defect = defect } : null;
    }

    /// <summary>
    /// Shifted Cholesky QR, which is all products: a raised diagonal gives a rough factor, and T divided by that can be
    /// squared. It overwrites the Gram matrix, and gives null beyond a condition number of about 1e10.
    /// </summary>
    private static Preconditioner? OfShiftedGram(DenseMatrix gram, Design t, double lambda, Job job)
    {
        for (int j = 0; j < gram.Rows; j++)
        {
            gram.WritableRow(j)[j] *= 1 + DiagonalShift;
        }

        if (gram.Cholesky(job) is not { } rough)
        {
            return null;
        }

        DenseMatrix inverse = rough.InvertUpper();
        DenseMatrix remainder =
            t.Operator.Times(inverse, job).Gram(job).Add(inverse.Scale(Math.Sqrt(lambda)).Gram(job));
        return remainder.Cholesky(job) is { } fine && fine.Diagonal().All(pivot => pivot > SmallestPivot)
            ? OfFullRank(fine.Times(rough, job), t, lambda, job)
            : null;
    }

    /// <summary>The inverse of the triangle, or null unless that shows every singular value to count.</summary>
    private static Preconditioner? OfFullRank(DenseMatrix r, Design t, double lambda, Job job)
    {
        if (r.Diagonal().Contains(0))
        {
            return null;
        }

        DenseMatrix inverse = r.InvertUpper();
        return Magnification(inverse, Magnitudes(r, t.Means), job) * RankTolerance(t.Rows) < 1
            ? With(inverse, r, t, lambda, job)
            : null;
    }

    private static Preconditioner OfSingularVectors(DenseMatrix r, Design t, double lambda, Job job)
    {
        double[] scales = Array.ConvertAll(Magnitudes(r, t.Means), square => square > 0 ? 1 / Math.Sqrt(square) : 1);
        DenseSvd svd = r.Copy().ScaleColumns(scales).Svd(job);
        int rank = svd.Values.Count(value => value > RankTolerance(t.Rows) * Math.Max(1, svd.Values[0]));
        DenseMatrix n = svd.V.Slice(.., ..rank).Copy().ScaleRows(scales);
        n.ScaleColumns(Array.ConvertAll(svd.Values[..rank], value => 1 / value));
        if (rank == r.Columns)
        {
            return With(n, r, t, lambda, job);
        }

        // Keeping clear of the null space, in the caller's units, is what makes the answer the shortest.
        DenseMatrix rest = svd.V.Slice(.., rank..).Copy();
        foreach (ref double entry in rest.Values)
        {
            entry = Math.Abs(entry) < NullNoise ? 0 : entry;
        }

        DenseMatrix nullSpace = rest.ScaleRows(scales).Orthonormalize(job).Q;
        n.AddProduct(nullSpace, nullSpace.TransposeTimes(n, job).Scale(-1), job);
        return With(n, r, t, lambda, job) with { NullSpace = nullSpace };
    }

    private static Preconditioner With(DenseMatrix n, DenseMatrix r, Design t, double lambda, Job job)
    {
        double[] squares = Array.ConvertAll(Magnitudes(r, t.Shift), square => Math.Max(0, square - lambda));
        double condition = Magnification(n, squares, job);
        return new(n, condition, FactorError * condition)
        {
            Rank = lambda == 0 || n.Columns < n.Rows ? n.Columns : null,
        };
    }

    /// <summary>The squared length of each column, before something was subtracted from it.</summary>
    private static double[] Magnitudes(DenseMatrix r, RankOne? subtracted)
    {
        double[] squares = r.SquaredColumns();
        TensorPrimitives.Add(squares, subtracted?.SquaredColumns() ?? new double[squares.Length], squares);
        return squares;
    }

    /// <summary>The Frobenius norm of N, with each row multiplied by the length of its column of T.</summary>
    private static double Magnification(DenseMatrix n, double[] squares, Job job) =>
        Math.Sqrt(Norms.SquaredRows(n.Copy().ScaleRows(Array.ConvertAll(squares, Math.Sqrt)), job).Sum());

    private static bool Annihilates(ILinearOperator t, DenseMatrix basis, double[] squares, Job job)
    {
        DenseMatrix probe = basis.Times(DenseMatrix.Noise(basis.Columns, 1, job.Random), job);
        return t.Times(probe, job).ColumnNorms()[0] <= RankTolerance(t.Rows) * Magnification(probe, squares, job);
    }
}
