using System.Numerics.Tensors;
using Sublinear.Interop;

namespace Sublinear.Lapack;

/// <summary>The embedded provider, which needs nothing installed.</summary>
internal sealed class ManagedLapack : ILapack
{
    public string Name => "managed";

    // Jacobi's method converges fastest on the rows of the triangle r of a = q r.
    public unsafe void Svd(int m, int n, Span<double> a, Span<double> s, Span<double> vt)
    {
        double[] square = new double[n * n];
        Qr(m, n, a, vt, formQ: true);
        Transpose(n, vt, square);
        double[] u = JacobiSvd.Factor(n, square, s);
        Transpose(n, square, vt);

        // In row-major terms, the product q u is u' q'.
        fixed (double* pU = u, pQ = a.ToArray(), pA = a)
        {
            NativeRows left = new() { Layout = NativeLayout.Dense, Rows = n, Columns = n, Extent = n, Values = pU };
            NativeBlock q = new() { Values = pQ, Stride = m, Rows = n, Columns = m };
            Native.Multiply(left, 0, n, q, q with { Values = pA }, 0).Check();
        }
    }

    public void Qr(int m, int n, Span<double> a, Span<double> r, bool formQ) => HouseholderQr.Factor(m, n, a, r, formQ);

    public unsafe void Eigen(int n, Span<double> a, Span<double> values)
    {
        double[] vectors = new double[n * n];
        fixed (double* pVectors = vectors)
        {
            // The core reads the lower triangle of a row-major matrix, and LAPACK that of a column-major one.
            Transpose(n, a, vectors);
            NativeBlock block = new() { Values = pVectors, Stride = n, Rows = n, Columns = n };
            Native.EigenCreate(block, values, out EigenHandle eigen).Check();
            using (eigen)
            {
                Native.EigenVectors(eigen, 0, n, block).Check();
            }
        }

        Transpose(n, vectors, a);
    }

    public bool Cholesky(int n, Span<double> a)
    {
        for (int j = 0; j < n; j++)
        {
            Span<double> column = a.Slice((j * n) + j, n - j);
            for (int k = 0; k < j; k++)
            {
                ReadOnlySpan<double> earlier = a.Slice((k * n) + j, n - j);
                TensorPrimitives.MultiplyAdd(earlier, -earlier[0], column, column);
            }

            if (!(column[0] > 0))
            {
                return false;
            }

            TensorPrimitives.Divide(column, Math.Sqrt(column[0]), column);
        }

        return true;
    }

    private static void Transpose(int n, ReadOnlySpan<double> from, Span<double> to)
    {
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                to[(j * n) + i] = from[(i * n) + j];
            }
        }
    }
}
