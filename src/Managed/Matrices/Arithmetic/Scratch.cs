using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>Lends uninitialized matrices until it is disposed.</summary>
internal sealed class Scratch : BufferPool
{
    public DenseMatrix Rent(int rows, int columns) => new(rows, columns, Rent<double>((long)rows * columns));
}

/// <summary>Matrices that no result keeps.</summary>
internal static class Temporaries
{
    /// <summary>An uninitialized matrix that lives in the job's pool, if it has one.</summary>
    public static DenseMatrix Temporary(this Job job, int rows, int columns) =>
        new(rows, columns, job.Allocate<double>((long)rows * columns));
}
