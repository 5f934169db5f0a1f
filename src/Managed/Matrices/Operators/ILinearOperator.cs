namespace Sublinear.Matrices;

/// <summary>
/// A matrix A known by its products. Each overwrites <c>result</c>, which must not overlap the input.
/// </summary>
internal interface ILinearOperator
{
    int Rows { get; }

    int Columns { get; }

    /// <summary>How many stored numbers a product reads, if that is known.</summary>
    long? Entries => null;

    /// <summary>result = A x.</summary>
    void Apply(DenseMatrix x, DenseMatrix result, Job job);

    /// <summary>result = A' y.</summary>
    void ApplyTransposed(DenseMatrix y, DenseMatrix result, Job job);

    /// <summary>result = A' (A x), in one pass over A.</summary>
    void ApplyGram(DenseMatrix x, DenseMatrix result, Job job);
}

/// <summary>The products, as new matrices.</summary>
internal static class LinearOperatorExtensions
{
    public static DenseMatrix Times(this ILinearOperator a, DenseMatrix x, Job job)
    {
        var result = DenseMatrix.Uninitialized(a.Rows, x.Columns);
        a.Apply(x, result, job);
        return result;
    }

    public static DenseMatrix TransposeTimes(this ILinearOperator a, DenseMatrix y, Job job)
    {
        var result = DenseMatrix.Uninitialized(a.Columns, y.Columns);
        a.ApplyTransposed(y, result, job);
        return result;
    }

    /// <summary>result = A' (A x) by two products, on few enough columns at a time that A x stays small.</summary>
    public static void ApplyInTurn(this ILinearOperator a, DenseMatrix x, DenseMatrix result, Job job)
    {
        const int MostColumns = 32;
        for (int first = 0; first < x.Columns; first += MostColumns)
        {
            using Scratch scratch = new();
            Range columns = first..Math.Min(first + MostColumns, x.Columns);
            DenseMatrix part = x.Slice(.., columns);
            DenseMatrix middle = scratch.Rent(a.Rows, part.Columns);
            a.Apply(part, middle, job);
            a.ApplyTransposed(middle, result.Slice(.., columns), job);
        }
    }

    public static DenseMatrix GramTimes(this ILinearOperator a, DenseMatrix x, Job job)
    {
        var result = DenseMatrix.Uninitialized(a.Columns, x.Columns);
        a.ApplyGram(x, result, job);
        return result;
    }
}
