using System.Buffers;
using System.Runtime.InteropServices;
using Sublinear.Matrices;

namespace Sublinear.Bench.Baselines;

/// <summary>A CSR matrix in MKL's sparse BLAS.</summary>
internal sealed unsafe class MklSparse : IDisposable
{
    private const int NoTranspose = 10;
    private const int General = 20;
    private const int RowMajor = 101;

    private readonly nint _library;
    private readonly MatrixHold _hold;
    private readonly nint _handle;
    private MemoryHandle _offsets;

    public MklSparse(CsrMatrix a, int width)
    {
        _library = NativeLibrary.Load(Path);
        _hold = a.Hold();
        _offsets = Array.ConvertAll(a.Offsets.ToArray(), offset => (int)offset).AsMemory().Pin();
        int* starts = (int*)_offsets.Pointer;
        nint handle;
        Check(((delegate* unmanaged<nint*, int, int, int, int*, int*, int*, double*, int>)Export("mkl_sparse_d_create_csr"))(
            &handle, 0, a.Rows, a.Columns, starts, starts + 1, _hold.View.Indices, _hold.View.Values));
        _handle = handle;
        Check(((delegate* unmanaged<nint, int, Description, int, int, int, int>)Export("mkl_sparse_set_mm_hint"))(
            handle, NoTranspose, new(General), RowMajor, width, 100));
        Check(((delegate* unmanaged<nint, int>)Export("mkl_sparse_optimize"))(handle));
    }

    /// <summary>Where the real MKL is.</summary>
    public static string Path => Environment.GetEnvironmentVariable("SUBLINEAR_BENCH_MKL") is { Length: > 0 } path
        ? path
        : throw new MissingDataException("SUBLINEAR_BENCH_MKL does not name MKL.");

    public void Multiply(DenseMatrix x, DenseMatrix y)
    {
        fixed (double* source = x.Values, target = y.Values)
        {
            Check(((delegate* unmanaged<int, double, nint, Description, int, double*, int, int, double, double*, int, int>)Export("mkl_sparse_d_mm"))(
                NoTranspose, 1, _handle, new(General), RowMajor, source, x.Columns, x.Columns, 0, target, y.Columns));
        }
    }

    public void Dispose()
    {
        Check(((delegate* unmanaged<nint, int>)Export("mkl_sparse_destroy"))(_handle));
        _offsets.Dispose();
        _hold.Dispose();
    }

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new InvalidOperationException($"MKL's sparse BLAS returned status {status}.");
        }
    }

    private nint Export(string name) => NativeLibrary.GetExport(_library, name);

    private readonly record struct Description(int Type, int Mode = 0, int Diagonal = 0);
}
