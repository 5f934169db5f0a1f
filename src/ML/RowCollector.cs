using Microsoft.ML.Data;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.ML;

/// <summary>Builds a matrix from vectors, left to right and row by row. It is dense until a vector is sparse.</summary>
internal sealed class RowCollector
{
    private readonly ReadContext _limits = ReadContext.For(null, null, CancellationToken.None);
    private readonly GrowingArray<double> _values;
    private readonly GrowingArray<long> _offsets;
    private readonly int _columns;
    private readonly string _argument;
    private GrowingArray<int>? _indices;
    private int _filled;

    /// <param name="columns">The width of a row.</param>
    /// <param name="argument">The caller's name for the data, for errors.</param>
    public RowCollector(long columns, string argument)
    {
        _columns = columns <= int.MaxValue
            ? (int)columns
            : throw new ArgumentException($"A row has {columns:N0} values; the limit is {int.MaxValue:N0}.", argument);
        (_values, _offsets, _argument) = (new(_limits), new(_limits), argument);
        _offsets.Add(0);
    }

    private int Rows => _offsets.Count - 1;

    /// <summary>Adds a cell of the named column, which must fill this width.</summary>
    public void Add<T>(string column, int width, in VBuffer<T> cell, Func<T, double> widen)
    {
        if (cell.Length != width)
        {
            throw Refusal(column, $"has {cell.Length} values; the column's type asks for {width}.");
        }

        _indices ??= cell.IsDense ? null : IndicesOfDense();
        ReadOnlySpan<T> given = cell.GetValues();
        ReadOnlySpan<int> slots = cell.GetIndices();
        Span<double> values = _values.Append(given.Length).Span;
        Span<int> indices = _indices is null ? default : _indices.Append(given.Length).Span;
        for (int p = 0; p < given.Length; p++)
        {
            int slot = cell.IsDense ? p : slots[p];
            if (!double.IsFinite(values[p] = widen(given[p])))
            {
                throw Refusal(column, NotFinite(values[p], width > 1 ? $" in slot {slot}" : ""));
            }

            if (!indices.IsEmpty)
            {
                indices[p] = _filled + slot;
            }
        }

        _filled += width;
    }

    public void EndRow()
    {
        _offsets.Add(_values.Count);
        _filled = 0;
    }

    public Matrix ToMatrix() => _indices is null
        ? new DenseMatrix(Rows, _columns, _values.Items)
        : new CsrMatrix(Rows, _columns, _offsets.Items, _indices.Items, _values.Items);

    private static string NotFinite(double value, string place) => FormattableString.Invariant(
        $"has {value}{place}; values must be finite. ReplaceMissingValues fills in NaN.");

    /// <summary>The columns of the values so far, which all came in dense vectors.</summary>
    private GrowingArray<int> IndicesOfDense()
    {
        GrowingArray<int> indices = new(_limits);
        for (int p = 0; p < _values.Count; p++)
        {
            indices.Add(p % _columns);
        }

        return indices;
    }

    private ArgumentException Refusal(string column, string fault) =>
        new($"Row {Rows} of the column '{column}' {fault}", _argument);
}
