using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.Lapack;

namespace Sublinear.Matrices;

/// <summary>LAPACK's factorizations of row-major matrices, which they leave unchanged.</summary>
internal static class DenseDecompositions
{
    public static DenseSvd Svd(this DenseMatrix a, Job job)
    {
        // A row-major wide matrix is its own transpose in LAPACK's layout.
        bool wide = a.Rows < a.Columns;
        (int m, int n) = wide ? (a.Columns, a.Rows) : (a.Rows, a.Columns);
        DenseMatrix work = Prepare(a, transpose: !wide, job);
        DenseMatrix small = Workspace(n, n);
        double[] values = new double[n];
        double scale = work.Normalize();
        if (n > 0)
        {
            LapackProvider.For(m, n).Svd(m, n, work.Values, values, small.Values);
        }

        TensorPrimitives.Multiply(values, scale, values);
        return wide ? new(small, values, work.Transposed(job)) : new(work.Transposed(job), values, small);
    }

    /// <summary>Householder QR of a matrix that is not wide. Q has orthonormal columns whatever the rank.</summary>
    public static (DenseMatrix Q, DenseMatrix R) Qr(this DenseMatrix a, Job job)
    {
        (DenseMatrix q, DenseMatrix r) = Householder(a, formQ: true, job);
        return (q.Transposed(job), r);
    }

    /// <summary>The R of <see cref="Qr"/>, at half the cost.</summary>
    public static DenseMatrix QrTriangle(this DenseMatrix a, Job job) => Householder(a, formQ: false, job).R;

    /// <summary>The eigenvalues and eigenvectors of a symmetric matrix.</summary>
    public static Spectrum Eigen(this DenseMatrix symmetric, Job job)
    {
        DenseMatrix work = Prepare(symmetric, transpose: false, job);
        double[] values = new double[work.Rows];
        double scale = work.Normalize();
        if (values.Length > 0)
        {
            LapackProvider.For(values.Length, values.Length).Eigen(values.Length, work.Values, values);
        }

        TensorPrimitives.Multiply(values, scale, values);
        return new(values, work.Transposed(job));
    }

    /// <summary>
    /// All the eigenvalues of a symmetric matrix, given by its lower triangle, but only the first vectors. It runs in
    /// the core whatever the provider, so its bits and its threads are the job's own.
    /// </summary>
    public static Spectrum TopEigen(this DenseMatrix symmetric, int count, Job job)
    {
        const int Band = 32;
        job.Cancellation.ThrowIfCancellationRequested();
        Buffers.RequireNative(32.0 * symmetric.Stored, "An eigenproblem");
        double[] values = new double[symmetric.Rows];
        var vectors = DenseMatrix.Uninitialized(symmetric.Rows, count);
        using MatrixHold source = symmetric.Hold(), target = vectors.Hold();
        Native.EigenCreate(source.Block, values, out EigenHandle eigen).Check();
        using (eigen)
        {
            job.ForRanges((count + Band - 1) / Band, 4 * symmetric.Stored * count, (begin, end) =>
                Native.EigenVectors(eigen, begin * Band, Math.Min(count, end * Band), target.Block).Check());
        }

        return new(values, vectors);
    }

    /// <summary>The upper triangle R with R' R = a, or null if a is not positive definite.</summary>
    public static DenseMatrix? Cholesky(this DenseMatrix symmetric, Job job)
    {
        DenseMatrix work = Prepare(symmetric, transpose: false, job);
        if (work.Rows > 0 && !LapackProvider.For(work.Rows, work.Rows).Cholesky(work.Rows, work.Values))
        {
            return null;
        }

        for (int i = 0; i < work.Rows; i++)
        {
            work.WritableRow(i)[..i].Clear();
        }

        return work;
    }

    /// <summary>
    /// The x with R x = b, by back substitution, for an upper triangle R with no zero on its diagonal.
    /// </summary>
    public static DenseMatrix SolveUpper(this DenseMatrix r, DenseMatrix b)
    {
        // Solved rows are subtracted from a band at a time, so that most of the work is a product of blocks.
        const int Band = 32;
        DenseMatrix x = b.Copy();
        for (int end = r.Rows; end > 0; end -= Band)
        {
            int first = Math.Max(0, end - Band);
            x.Slice(first..end, ..).Scale(-1).AddProduct(r.Slice(first..end, end..), x.Slice(end.., ..), Job.Serial);
            for (int i = end - 1; i >= first; i--)
            {
                DenseMatrix row = x.Slice(i..(i + 1), ..);
                row.AddProduct(r.Slice(i..(i + 1), (i + 1)..end), x.Slice((i + 1)..end, ..), Job.Serial);
                TensorPrimitives.Divide(row.Values, -r[i, i], row.Values);
            }
        }

        return x;
    }

    public static DenseMatrix InvertUpper(this DenseMatrix r) => r.SolveUpper(DenseMatrix.Identity(r.Rows, r.Rows));

    private static (DenseMatrix TransposedQ, DenseMatrix R) Householder(DenseMatrix a, bool formQ, Job job)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(a.Rows, a.Columns);
        DenseMatrix work = Prepare(a, transpose: true, job);
        DenseMatrix r = Workspace(a.Columns, a.Columns).Clear();
        double scale = work.Normalize();
        if (a.Columns > 0)
        {
            LapackProvider.For(a.Rows, a.Columns).Qr(a.Rows, a.Columns, work.Values, r.Values, formQ);
        }

        return (work, r.Transposed(job).Scale(scale));
    }

    // MKL's rounding depends on alignment, so every call gets the same.
    private static DenseMatrix Workspace(int rows, int columns) =>
        new(rows, columns, Buffers.Aligned<double>((long)rows * columns));

    private static DenseMatrix Prepare(DenseMatrix a, bool transpose, Job job)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        DenseMatrix work = transpose ? Workspace(a.Columns, a.Rows) : Workspace(a.Rows, a.Columns);
        if (transpose)
        {
            a.TransposeTo(work, job);
        }
        else
        {
            a.CopyTo(work);
        }

        // Some providers never return from NaN.
        return work.Stored == 0 || TensorPrimitives.IsFiniteAll<double>(work.Values)
            ? work
            : throw new ArithmeticException("An intermediate result is not finite; rescale the input.");
    }
}
