using System.Runtime.CompilerServices;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>An operator whose product combines those of its parts, in a way that a transpose keeps.</summary>
internal abstract class PartsOperator(ILinearOperator[] parts, int rows, int columns) : ILinearOperator
{
    private readonly ILinearOperator[] _transposes = [.. parts.Select(part => new TransposedOperator(part))];

    public int Rows => rows;

    public int Columns => columns;

    public long? Entries { get; } = parts.Sum(part => part.Entries);

    public void Apply(DenseMatrix x, DenseMatrix result, Job job) => Combine(parts, false, x, result.Clear(), job);

    public void ApplyTransposed(DenseMatrix y, DenseMatrix result, Job job) =>
        Combine(_transposes, true, y, result.Clear(), job);

    public void ApplyGram(DenseMatrix x, DenseMatrix result, Job job) => this.ApplyInTurn(x, result, job);

    /// <summary>Adds the product to a result of zeros.</summary>
    protected abstract void Combine(
        ILinearOperator[] terms, bool transposed, DenseMatrix x, DenseMatrix result, Job job);
}

/// <summary>The products of a <see cref="MatrixCombination"/>.</summary>
internal sealed class CombinationOperator(ILinearOperator[] parts, double[] coefficients)
    : PartsOperator(parts, parts[0].Rows, parts[0].Columns)
{
    protected override void Combine(
        ILinearOperator[] terms, bool transposed, DenseMatrix x, DenseMatrix result, Job job)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        foreach ((ILinearOperator term, double coefficient) in terms.Zip(coefficients))
        {
            result.Add(term.Times(x, job), coefficient);
        }
    }
}

/// <summary>The products of an <see cref="Embedding"/>, from its real part and any imaginary one.</summary>
internal sealed class EmbeddingOperator(ILinearOperator[] parts, int sign)
    : PartsOperator(parts, 2 * parts[0].Rows, 2 * parts[0].Columns)
{
    // With each pair of rows side by side, the real parts of a block are its left half.
    protected override void Combine(
        ILinearOperator[] terms, bool transposed, DenseMatrix x, DenseMatrix result, Job job)
    {
        int width = x.Columns, turn = transposed ? -sign : sign;
        DenseMatrix pairs = new(x.Rows / 2, 2 * width, x.Packed);
        DenseMatrix product = terms[0].Times(pairs, job);
        if (terms is [_, ILinearOperator imaginary])
        {
            DenseMatrix crossed = imaginary.Times(pairs, job);
            product.Slice(.., ..width).Add(crossed.Slice(.., width..), -turn);
            product.Slice(.., width..).Add(crossed.Slice(.., ..width), turn);
        }

        result.Add(new(result.Rows, width, product.Packed));
    }
}
