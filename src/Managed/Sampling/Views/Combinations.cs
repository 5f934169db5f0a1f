using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>The weights of a linear combination y = Σ c x, from those of its terms.</summary>
/// <remarks>
/// With sizes n = |c| sqrt(total weight of x) that sum to N, Cauchy-Schwarz gives y² ≤ Σ (N / n) c² x². So each term's
/// weights count (N / n) c² times, and the total is N². No other choice of factors has a smaller total.
/// </remarks>
internal sealed class Mixture
{
    private readonly double[] _coefficients;

    public Mixture(double[] totalWeights, ReadOnlySpan<double> coefficients)
    {
        Access.RequireSame(coefficients.Length, totalWeights.Length, "The numbers of terms and of coefficients");
        if (coefficients.IsEmpty || !TensorPrimitives.IsFiniteAll(coefficients))
        {
            throw new ArgumentException(
                "A combination needs at least one term, and finite coefficients.", nameof(coefficients));
        }

        _coefficients = coefficients.ToArray();
        double[] sizes =
            [.. _coefficients.Zip(totalWeights, (c, total) => Math.Abs(c) * Math.Sqrt(Access.Workable(total)))];
        double sum = sizes.Sum();
        TotalWeight = Access.Workable(sum * sum);
        Factors = [.. sizes.Zip(totalWeights, (size, total) => size == 0 ? 0 : sum * size / total)];
        Terms = new(Array.ConvertAll(sizes, size => size == 0 ? 0 : Math.Sqrt(size / sum)));
    }

    public delegate void TermReader(int term, Span<double> values, Span<double> weights);

    public double TotalWeight { get; }

    /// <summary>How many times each term's weights count.</summary>
    public double[] Factors { get; }

    /// <summary>Draws a term by its share of the total weight.</summary>
    public StoredVector Terms { get; }

    public void Read(Span<double> values, Span<double> weights, TermReader read)
    {
        using Scratch scratch = new();
        Span<double> termValues = scratch.Rent(1, values.Length).Values;
        Span<double> termWeights = scratch.Rent(1, weights.Length).Values;
        values.Clear();
        weights.Clear();
        for (int term = 0; term < Factors.Length; term++)
        {
            if (Factors[term] > 0)
            {
                read(term, termValues, termWeights);
                TensorPrimitives.MultiplyAdd(termValues, _coefficients[term], values, values);
                TensorPrimitives.MultiplyAdd(termWeights, Factors[term], weights, weights);
            }
        }
    }
}

/// <summary>A linear combination of vectors.</summary>
internal sealed class VectorCombination : ISampleQueryVector
{
    private readonly ISampleQueryVector[] _terms;
    private readonly Mixture _mixture;

    public VectorCombination(ISampleQueryVector[] terms, ReadOnlySpan<double> coefficients)
    {
        _terms = terms;
        _mixture = new(Array.ConvertAll(terms, term => term.TotalWeight), coefficients);
        Length = terms[0].Length;
        Array.ForEach(terms, term => Access.RequireSame(term.Length, Length, "The lengths of the terms"));
    }

    public long Length { get; }

    public double TotalWeight => _mixture.TotalWeight;

    public double this[long index] => this.ReadOne(index);

    /// <summary>
    /// A vector that proposes as each of the others does, equally often. Only its weights mean anything.
    /// </summary>
    public static VectorCombination Blend(params ISampleQueryVector[] guides) =>
        new(
            guides,
            Array.ConvertAll(guides, guide => guide.TotalWeight is > 0 and double total ? 1 / Math.Sqrt(total) : 0));

    public void Propose(RandomSource random, Span<long> indices) =>
        _mixture.Terms.ProposeMixture(random, indices, (term, part) => _terms[term].Propose(random, part));

    public void Read(ReadOnlySpan<long> indices, Span<double> values, Span<double> weights)
    {
        Access.RequireRoom(indices.Length, values, weights);
        RequireRange.Indices(indices, Length, "index");
        long[] wanted = indices.ToArray();
        _mixture.Read(values, weights, (term, termValues, termWeights) =>
            _terms[term].Read(wanted, termValues, termWeights));
    }
}

/// <summary>
/// A linear combination of matrices. A row comes from a term drawn by weight, and so does an entry of a row.
/// </summary>
internal sealed class MatrixCombination : ISampleQueryMatrix
{
    private readonly ISampleQueryMatrix[] _terms;
    private readonly double[] _coefficients;
    private readonly Mixture _mixture;

    public MatrixCombination(ISampleQueryMatrix[] terms, double[] coefficients)
    {
        _terms = terms;
        _coefficients = coefficients;
        _mixture = new(Array.ConvertAll(terms, term => term.TotalWeight), coefficients);
        (Rows, Columns) = (terms[0].Rows, terms[0].Columns);
        foreach (ISampleQueryMatrix term in terms)
        {
            Access.RequireSame(term.Rows, Rows, "The terms' numbers of rows");
            Access.RequireSame(term.Columns, Columns, "The terms' numbers of columns");
        }
    }

    public long Rows { get; }

    public long Columns { get; }

    public double TotalWeight => _mixture.TotalWeight;

    public ISampleQueryMatrix? Transpose =>
        Array.ConvertAll(Terms, term => term.Transpose) is { } turned && !turned.Contains(null)
            ? new MatrixCombination(turned!, _coefficients)
            : null;

    // The terms may be combinations, to any depth.
    public ISampleQueryMatrix[] Terms
    {
        get
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return _terms;
        }
    }

    public double this[long row, long column] => this.ReadOne(row, column);

    /// <summary>The same combination of the terms' operators.</summary>
    public ILinearOperator Over(ILinearOperator[] terms) => new CombinationOperator(terms, _coefficients);

    public double RowWeight(long row) => Shares(row).Sum();

    public void ProposeRows(RandomSource random, Span<long> rows) =>
        _mixture.Terms.ProposeMixture(random, rows, (term, part) => _terms[term].ProposeRows(random, part));

    public void ProposeInRow(long row, RandomSource random, Span<long> columns) =>
        new StoredVector(Array.ConvertAll(Shares(row), Math.Sqrt))
            .ProposeMixture(random, columns, (term, part) => _terms[term].ProposeInRow(row, random, part));

    public void Read(ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights)
    {
        Access.RequireRoom((long)rows.Length * columns.Length, values, weights);
        RequireRange.Indices(rows, Rows, "row");
        RequireRange.Indices(columns, Columns, "column");
        (long[] down, long[] across) = (rows.ToArray(), columns.ToArray());
        _mixture.Read(values, weights, (term, termValues, termWeights) =>
            _terms[term].Read(down, across, termValues, termWeights));
    }

    private double[] Shares(long row) =>
        [.. _mixture.Factors.Zip(Terms, (factor, term) => factor > 0 ? factor * term.RowWeight(row) : 0)];
}
