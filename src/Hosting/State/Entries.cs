using Sublinear.Matrices;

namespace Sublinear.Hosting.State;

/// <summary>Each pair's value and stamp. One thread writes, and any number read the matrices.</summary>
/// <remarks>A pair keeps its stamp when its value is removed, so that a late event cannot bring it back.</remarks>
internal sealed class Entries(DynamicMatrix values, DynamicMatrix stamps) : IDisposable
{
    // Queries wait while a slice is applied, so a slice is as short as it can be without slowing updates.
    private const int Slice = 128;

    private readonly int[] _rows = new int[Slice];
    private readonly int[] _columns = new int[Slice];
    private readonly double[] _values = new double[Slice];
    private readonly double[] _stamps = new double[Slice];
    private int _count;

    public DynamicMatrix Values => values;

    public DynamicMatrix Stamps => stamps;

    /// <summary>What the writer last gave a pair.</summary>
    public (double Value, Stamp Stamp) Get(int row, int column)
    {
        for (int p = _count - 1; p >= 0; p--)
        {
            if (_rows[p] == row && _columns[p] == column)
            {
                return (_values[p], new(_stamps[p]));
            }
        }

        return (At(values, row, column), StampOf(row, column));
    }

    public Stamp StampOf(int row, int column) => new(At(stamps, row, column));

    /// <summary>Sets a pair, which readers see after the next flush at the latest.</summary>
    public void Set(int row, int column, double value, Stamp stamp)
    {
        (_rows[_count], _columns[_count], _values[_count], _stamps[_count]) = (row, column, value, stamp.Packed);
        if (++_count == Slice)
        {
            Flush();
        }
    }

    public void Flush()
    {
        (int count, _count) = (_count, 0);
        values.Set(_rows.AsSpan(0, count), _columns.AsSpan(0, count), _values.AsSpan(0, count));
        if (_stamps.AsSpan(0, count).ContainsAnyExcept(0.0) || stamps.Rows > 0)
        {
            stamps.Set(_rows.AsSpan(0, count), _columns.AsSpan(0, count), _stamps.AsSpan(0, count));
        }
    }

    public void ClearRow(int row)
    {
        Flush();
        foreach (DynamicMatrix matrix in (ReadOnlySpan<DynamicMatrix>)[values, stamps])
        {
            if (row < matrix.Rows)
            {
                matrix.SetRow(row, [], []);
            }
        }
    }

    /// <summary>It visits every row, which is cheaper than keeping the transpose for so rare a need.</summary>
    public void ClearColumn(int column)
    {
        Flush();
        Array.Fill(_columns, column);
        foreach (int[] rows in Enumerable.Range(0, values.Rows).Chunk(Slice))
        {
            values.Remove(rows, _columns.AsSpan(0, rows.Length));
            stamps.Remove(rows, _columns.AsSpan(0, rows.Length));
        }
    }

    public void Dispose()
    {
        values.Dispose();
        stamps.Dispose();
    }

    private static double At(DynamicMatrix matrix, int row, int column) =>
        row < matrix.Rows && column < matrix.Columns ? matrix[row, column] : 0;
}
