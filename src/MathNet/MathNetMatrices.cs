using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace Sublinear.Matrices;

/// <summary>Copies matrices from and to Math.NET Numerics. A sparse matrix stays sparse.</summary>
public static class MathNetMatrices
{
    /// <summary>
    /// Copies a Math.NET matrix: a dense one to a <see cref="DenseMatrix"/>, and a sparse or diagonal one to a
    /// <see cref="CsrMatrix"/>.
    /// </summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">An entry is not finite.</exception>
    /// <exception cref="InsufficientMemoryException">The copy would not fit in memory.</exception>
    public static Matrix ToSublinear<T>(this Matrix<T> matrix)
        where T : struct, INumber<T>
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (matrix.Find(value => !T.IsFinite(value), Zeros.AllowSkip) is var (row, column, value))
        {
            throw Matrix.NotFinite(row, column, double.CreateSaturating(value), nameof(matrix));
        }

        return matrix.AsColumnMajorArray() is { } values
            ? DenseMatrix.FromColumnMajor(matrix.RowCount, matrix.ColumnCount, values)
            : CsrMatrix.FromTriplets(matrix.RowCount, matrix.ColumnCount, matrix.EnumerateIndexed(Zeros.AllowSkip));
    }

    /// <summary>Copies a matrix to a Math.NET one, which is dense if this one is, and sparse otherwise.</summary>
    /// <exception cref="InsufficientMemoryException">The copy would not fit in memory.</exception>
    public static Matrix<double> ToMathNet(this Matrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return matrix is DenseMatrix
            ? CreateMatrix.Dense(matrix.Rows, matrix.Columns, matrix.ToColumnMajor<double>())
            : CreateMatrix.Sparse(SparseStorage(matrix.ToCsr()));
    }

    // Math.NET sorts each row as it copies it. It counts every stored entry as a nonzero.
    private static SparseCompressedRowMatrixStorage<double> SparseStorage(CsrMatrix a)
    {
        int[] offsets = Array.ConvertAll(a.Offsets.ToArray(), offset => (int)offset);
        var storage = SparseCompressedRowMatrixStorage<double>.OfCompressedSparseRowFormat(
            a.Rows, a.Columns, a.Values.Length, offsets, a.Indices.ToArray(), a.Values.ToArray());
        storage.NormalizeZeros();
        return storage;
    }
}
