using System.Numerics.Tensors;

namespace Sublinear.Matrices;

/// <summary>
/// A matrix A known only by its products. Derive from it to factor a matrix that is never stored, such as a product or
/// a sum of others, or take one from <see cref="Scaled"/>.
/// </summary>
/// <remarks>
/// A job asks for one product at a time, usually of 16 columns. The arguments are valid only during the call.
/// </remarks>
public abstract class LinearOperator
{
    /// <summary>Sets the shape of A.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A size is negative.</exception>
    protected LinearOperator(int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        (Rows, Columns) = (rows, columns);
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The operator as jobs see it.</summary>
    internal virtual ILinearOperator Inner => new Checked(this);

    /// <summary>
    /// diag(rowScales) A diag(columnScales), without a copy of A or the scales: do not change them while it is in use.
    /// A dynamic matrix is copied as it is now.
    /// </summary>
    /// <param name="matrix">The matrix A.</param>
    /// <param name="rowScales">A factor for each row, or nothing for ones.</param>
    /// <param name="columnScales">A factor for each column, or nothing for ones.</param>
    /// <exception cref="ArgumentException">The scales do not fit the matrix, or one is not finite.</exception>
    public static LinearOperator Scaled(
        Matrix matrix, ReadOnlyMemory<double> rowScales, ReadOnlyMemory<double> columnScales)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        matrix = matrix.Freeze(new Job());
        RequireScales(rowScales.Span, matrix.Rows, "rows", nameof(rowScales));
        RequireScales(columnScales.Span, matrix.Columns, "columns", nameof(columnScales));
        return new Own(new ScaledOperator(matrix, rowScales, columnScales));
    }

    /// <summary>Computes A x.</summary>
    /// <param name="x">A block with <see cref="Columns"/> rows.</param>
    /// <param name="result">Zeros, which receive the product, row after row.</param>
    public abstract void Multiply(DenseMatrix x, Span<double> result);

    /// <summary>Computes A' y.</summary>
    /// <param name="y">A block with <see cref="Rows"/> rows.</param>
    /// <param name="result">Zeros, which receive the product, row after row.</param>
    public abstract void MultiplyTransposed(DenseMatrix y, Span<double> result);

    private static void RequireScales(ReadOnlySpan<double> scales, int count, string what, string name)
    {
        if (!scales.IsEmpty && scales.Length != count)
        {
            throw new ArgumentException($"The matrix has {count} {what}, and there are {scales.Length} scales.", name);
        }

        if (!scales.IsEmpty && !TensorPrimitives.IsFiniteAll(scales))
        {
            int at = TensorPrimitives.IndexOfMaxMagnitude(scales);
            throw new ArgumentException($"Scale {at} is {scales[at]}; scales must be finite.", name);
        }
    }

    /// <summary>One of the library's operators, for callers.</summary>
    private sealed class Own(ILinearOperator a) : LinearOperator(a.Rows, a.Columns)
    {
        internal override ILinearOperator Inner => a;

        public override void Multiply(DenseMatrix x, Span<double> result) => Apply(a, x, result);

        public override void MultiplyTransposed(DenseMatrix y, Span<double> result) =>
            Apply(new TransposedOperator(a), y, result);

        private static void Apply(ILinearOperator a, DenseMatrix block, Span<double> result)
        {
            ArgumentNullException.ThrowIfNull(block);
            Access.RequireSame(block.Rows, a.Columns, "The inner sizes of a product");
            Access.RequireSame(result.Length, (long)a.Rows * block.Columns, "The lengths of a product and its result");
            a.Times(block, new Job()).Values.CopyTo(result);
        }
    }

    /// <summary>A caller's operator, for jobs.</summary>
    private sealed class Checked(LinearOperator a) : ILinearOperator
    {
        public int Rows => a.Rows;

        public int Columns => a.Columns;

        public void Apply(DenseMatrix x, DenseMatrix result, Job job) => Call(a.Multiply, "A x", x, result, job);

        public void ApplyTransposed(DenseMatrix y, DenseMatrix result, Job job) =>
            Call(a.MultiplyTransposed, "A' y", y, result, job);

        public void ApplyGram(DenseMatrix x, DenseMatrix result, Job job) => this.ApplyInTurn(x, result, job);

        private static void Call(
            Action<DenseMatrix, Span<double>> multiply, string name, DenseMatrix block, DenseMatrix result, Job job)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            DenseMatrix product = result.IsPacked ? result.Clear() : DenseMatrix.Zeros(result.Rows, result.Columns);
            multiply(block, product.Values);
            if (product.Stored > 0 && !TensorPrimitives.IsFiniteAll<double>(product.Values))
            {
                int at = TensorPrimitives.IndexOfMaxMagnitude<double>(product.Values);
                throw new ArgumentException(
                    $"Row {at / product.Columns} of {name} holds {product.Values[at]}; products must be finite.");
            }

            if (product != result)
            {
                product.CopyTo(result);
            }
        }
    }
}
