using System.Numerics.Tensors;

namespace Sublinear.Lapack;

/// <summary>QR by Householder reflections.</summary>
internal static class HouseholderQr
{
    // A reflection is applied to this many columns in turn, which stay in the cache from one reflection to the next.
    private const int Group = 16;

    /// <summary>As <see cref="ILapack.Qr"/>.</summary>
    public static void Factor(int m, int n, Span<double> a, Span<double> r, bool formQ)
    {
        r.Clear();
        for (int first = 0; first < n; first += Group)
        {
            int end = Math.Min(n, first + Group);
            for (int k = 0; k < end; k++)
            {
                Span<double> v = Tail(a, m, k, k);
                if (k >= first)
                {
                    a.Slice(k * m, k).CopyTo(r[(k * n)..]);
                    r[(k * n) + k] = MakeReflection(v);
                }

                for (int j = Math.Max(first, k + 1); j < end; j++)
                {
                    Reflect(v, Tail(a, m, j, k));
                }
            }
        }

        if (formQ)
        {
            FormQ(m, n, a);
        }
    }

    /// <summary>
    /// Turns x into the v for which (I - v v') x is zero but for its first entry, and returns that entry.
    /// </summary>
    private static double MakeReflection(Span<double> x)
    {
        // Beside a largest entry near 1, anything this short is nothing, and its square would lose digits.
        double length = x.IsEmpty ? 0 : Math.CopySign(TensorPrimitives.Norm<double>(x), x[0]);
        if (Math.Abs(length) < 1e-140)
        {
            x.Clear();
            return 0;
        }

        x[0] += length;
        TensorPrimitives.Multiply(x, 1 / Math.Sqrt(length * x[0]), x);
        return -length;
    }

    /// <summary>x = (I - v v') x.</summary>
    private static void Reflect(ReadOnlySpan<double> v, Span<double> x) =>
        TensorPrimitives.MultiplyAdd(v, -TensorPrimitives.Dot(v, x), x, x);

    // Column j of Q needs only reflections j down to 0, so going from the right overwrites none that is still needed.
    private static void FormQ(int m, int n, Span<double> a)
    {
        for (int end = n; end > 0; end -= Group)
        {
            int first = Math.Max(0, end - Group);
            for (int k = end - 1; k >= 0; k--)
            {
                Span<double> v = Tail(a, m, k, k);
                for (int j = Math.Max(first, k + 1); j < end; j++)
                {
                    Reflect(v, Tail(a, m, j, k));
                }

                if (k >= first)
                {
                    a.Slice(k * m, k).Clear();
                    TensorPrimitives.Multiply(v, -v[0], v);
                    v[0] += 1;
                }
            }
        }
    }

    private static Span<double> Tail(Span<double> a, int m, int column, int from) =>
        a.Slice((column * m) + from, m - from);
}
