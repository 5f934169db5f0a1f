namespace Sublinear.Matrices;

/// <summary>
/// Factors tall, thin blocks through their Gram matrix, at the speed of products, wherever that is accurate.
/// </summary>
internal static class TallBlocks
{
    // A pass loses orthogonality with the squared condition number of the block, once its columns have unit length.
    private const double SafeInOnePass = 1e3;
    private const double SafeInTwoPasses = 1e12;

    private const int BlockEntries = 1 << 21;

    /// <summary>a = Q R for a matrix that is not wide. Q has orthonormal columns whatever the rank.</summary>
    public static (DenseMatrix Q, DenseMatrix R) Orthonormalize(this DenseMatrix a, Job job)
    {
        (DenseMatrix basis, DenseMatrix toQ, DenseMatrix r) = ImplicitQr(a, job);
        return (basis.Times(toQ, job), r);
    }

    /// <summary>The first singular triplets of a matrix that is not wide.</summary>
    public static DenseSvd TallSvd(this DenseMatrix a, int count, Job job)
    {
        (DenseMatrix basis, DenseMatrix toQ, DenseMatrix r) = ImplicitQr(a, job);
        DenseSvd small = r.Svd(job);
        return new(
            basis.Times(toQ.Times(small.U.Slice(.., ..count), job), job), small.Values[..count],
            small.V.Slice(.., ..count));
    }

    /// <summary>
    /// The triangle R with R' R = B' B + lambda I, where B is A less any shift, by Householder QR of one block of rows
    /// after another, so that no dense copy of A is made.
    /// </summary>
    public static DenseMatrix Triangle(Matrix a, RankOne? shift, double lambda, Job job)
    {
        DenseMatrix triangle = DenseMatrix.Identity(a.Columns, a.Columns).Scale(Math.Sqrt(lambda));
        long height = Math.Max(8L * a.Columns, BlockEntries / Math.Max(1, a.Columns));
        for (long first = 0; first < a.Rows && a.Columns > 0; first += height)
        {
            job.Report("Factoring", (double)first / a.Rows);
            triangle = Extend(triangle, Block(a, shift, (int)first, (int)Math.Min(height, a.Rows - first), job), job);
        }

        return triangle;
    }

    /// <summary>Rows of A less any shift, written out. They are a copy unless they are stored so.</summary>
    public static DenseMatrix Block(Matrix a, RankOne? shift, int first, int count, Job job)
    {
        Range rows = first..(first + count);
        if (shift is null && a is DenseMatrix dense)
        {
            return dense.Slice(rows, ..);
        }

        DenseMatrix copy = a.TakeRows([.. Enumerable.Range(first, count)], null, job).ToDense();
        return shift is null ? copy : (shift with { Left = shift.Left[rows] }).SubtractFrom(copy, job);
    }

    /// <summary>The triangle of a matrix that has gained rows.</summary>
    public static DenseMatrix Extend(DenseMatrix triangle, DenseMatrix rows, Job job)
    {
        using Scratch scratch = new();
        DenseMatrix both = scratch.Rent(rows.Rows + triangle.Rows, triangle.Columns);
        triangle.CopyTo(both.Slice(..triangle.Rows, ..));
        rows.CopyTo(both.Slice(triangle.Rows.., ..));
        return both.QrTriangle(job);
    }

    /// <summary>a = (Basis ToQ) R, by one or two passes of Cholesky QR, or failing that by Householder's.</summary>
    private static (DenseMatrix Basis, DenseMatrix ToQ, DenseMatrix R) ImplicitQr(DenseMatrix a, Job job)
    {
        if (CholeskyPass(a, job) is { Condition: <= SafeInTwoPasses } first)
        {
            if (first.Condition <= SafeInOnePass)
            {
                return (a, first.Inverse, first.R);
            }

            DenseMatrix nearly = a.Times(first.Inverse, job);
            if (CholeskyPass(nearly, job) is { Condition: <= SafeInOnePass } second)
            {
                return (nearly, second.Inverse, second.R.Times(first.R, job));
            }
        }

        (DenseMatrix q, DenseMatrix r) = a.Qr(job);
        return (q, DenseMatrix.Identity(a.Columns, a.Columns), r);
    }

    /// <summary>
    /// The R with R' R = a' a and the squared condition number of a with unit columns, if R can be had.
    /// </summary>
    public static (DenseMatrix R, DenseMatrix Inverse, double Condition)? CholeskyPass(Matrix a, Job job)
    {
        DenseMatrix gram = a is DenseMatrix dense
            ? a.TransposeTimes(dense, job)
            : a.GramTimes(DenseMatrix.Identity(a.Columns, a.Columns), job);
        double[] squaredLengths = gram.Diagonal();
        if (!squaredLengths.All(length => length is > 1e-280 and < 1e300) || gram.Cholesky(job) is not { } r)
        {
            return null;
        }

        // The largest diagonal entry of the inverse Gram matrix, scaled to unit columns, is near that condition number.
        DenseMatrix inverse = r.InvertUpper();
        double[] diagonal = Norms.SquaredRows(inverse, job);
        return (r, inverse, diagonal.Zip(squaredLengths, (x, y) => x * y).DefaultIfEmpty().Max());
    }
}
