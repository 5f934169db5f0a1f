using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>Sample-and-query access to a dense or CSR matrix. A row is indexed when it is first drawn from.</summary>
internal sealed class StoredMatrix : ISampleQueryMatrix
{
    // Up to this many look-ups, scanning a sparse row for each beats sorting them.
    private const int FewColumns = 16;

    // A row's index has one sum for this many entries. Most rows are drawn from once, and would not repay a tree.
    private const int RunLength = 32;

    private readonly Matrix _matrix;
    private readonly StoredVector _rowNorms;
    private readonly ConcurrentDictionary<int, double[]> _runningSums = new();
    private readonly OnDemand<StoredMatrix> _transpose;

    /// <exception cref="ArgumentException">An entry is not finite, or the matrix needs rescaling.</exception>
    public StoredMatrix(Matrix matrix)
    {
        _matrix = matrix;
        _rowNorms = new(Array.ConvertAll(Norms.CheckedSquaredRows(matrix, new Job()), Math.Sqrt));
        _transpose = new(() => new(matrix.Transposed(new Job())));
    }

    public Matrix Matrix => _matrix;

    public long Rows => _matrix.Rows;

    public long Columns => _matrix.Columns;

    public double TotalWeight => _rowNorms.TotalWeight;

    public ISampleQueryMatrix Transpose => _transpose.Value;

    public double this[long row, long column] => this.ReadOne(row, column);

    public double RowWeight(long row) => _rowNorms[row] * _rowNorms[row];

    public void ProposeRows(RandomSource random, Span<long> rows) => _rowNorms.Propose(random, rows);

    public void ProposeInRow(long row, RandomSource random, Span<long> columns)
    {
        RequireRange.Index(row, Rows, nameof(row));
        ArgumentNullException.ThrowIfNull(random);
        ReadOnlySpan<double> entries = StoredEntries(_matrix, (int)row);
        double[] sums = _runningSums.GetOrAdd((int)row, RunningSums, _matrix);
        if (sums[^1] == 0)
        {
            throw new InvalidOperationException($"Row {row} is zero, so there is nothing to draw.");
        }

        foreach (ref long column in columns)
        {
            int place = Find(entries, sums, Math.Min(random.NextUniform() * sums[^1], Math.BitDecrement(sums[^1])));
            column = _matrix is CsrMatrix sparse ? sparse.RowIndices((int)row)[place] : place;
        }
    }

    public void Read(ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights)
    {
        Access.RequireRoom((long)rows.Length * columns.Length, values, weights);
        RequireRange.Indices(rows, Rows, "row");
        RequireRange.Indices(columns, Columns, "column");
        if (_matrix is CsrMatrix sparse)
        {
            ReadSparse(sparse, rows, columns, values);
        }
        else
        {
            ReadDense((DenseMatrix)_matrix, rows, columns, values);
        }

        Access.WeighBySquares(values, weights);
    }

    private static ReadOnlySpan<double> StoredEntries(Matrix matrix, int row) =>
        matrix is CsrMatrix sparse ? sparse.RowValues(row) : ((DenseMatrix)matrix).Row(row);

    private static ReadOnlySpan<double> Run(ReadOnlySpan<double> entries, int run) =>
        entries.Slice(run * RunLength, Math.Min(RunLength, entries.Length - (run * RunLength)));

    /// <summary>The sum of a row's squares before each run, and then of all.</summary>
    private static double[] RunningSums(int row, Matrix matrix)
    {
        ReadOnlySpan<double> entries = StoredEntries(matrix, row);
        double[] sums = new double[1 + ((entries.Length + RunLength - 1L) / RunLength)];
        for (int run = 1; run < sums.Length; run++)
        {
            sums[run] = sums[run - 1] + TensorPrimitives.SumOfSquares(Run(entries, run - 1));
        }

        return sums;
    }

    /// <summary>
    /// The entry at which the running sum passes a mass below the total. It is never a zero, whatever the rounding.
    /// </summary>
    private static int Find(ReadOnlySpan<double> entries, double[] sums, double mass)
    {
        int run = Array.BinarySearch(sums, mass) is int found && found < 0
            ? ~found - 1
            : sums.AsSpan().LastIndexOf(mass);
        ReadOnlySpan<double> candidates = Run(entries, run);
        int last = 0;
        mass -= sums[run];
        for (int t = 0; t < candidates.Length && mass >= 0; t++)
        {
            double square = candidates[t] * candidates[t];
            last = square > 0 ? t : last;
            mass -= square;
        }

        return (run * RunLength) + last;
    }

    private static void ReadDense(
        DenseMatrix matrix, ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values)
    {
        int next = 0;
        foreach (long row in rows)
        {
            ReadOnlySpan<double> entries = matrix.Row((int)row);
            foreach (long column in columns)
            {
                values[next++] = entries[(int)column];
            }
        }
    }

    private static void ReadSparse(
        CsrMatrix matrix, ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values)
    {
        if (columns.Length <= FewColumns)
        {
            for (int at = 0; at < values.Length; at++)
            {
                values[at] = matrix[(int)rows[at / columns.Length], (int)columns[at % columns.Length]];
            }

            return;
        }

        Dictionary<long, int> firstPlace = new(columns.Length);
        int[] firsts = new int[columns.Length];
        for (int t = 0; t < columns.Length; t++)
        {
            firsts[t] = firstPlace.TryAdd(columns[t], t) ? t : firstPlace[columns[t]];
        }

        values.Clear();
        for (int t = 0; t < rows.Length; t++)
        {
            Span<double> target = values.Slice(t * columns.Length, columns.Length);
            ReadOnlySpan<int> indices = matrix.RowIndices((int)rows[t]);
            ReadOnlySpan<double> entries = matrix.RowValues((int)rows[t]);
            for (int p = 0; p < indices.Length; p++)
            {
                if (firstPlace.TryGetValue(indices[p], out int place))
                {
                    target[place] = entries[p];
                }
            }

            for (int place = 0; place < firsts.Length; place++)
            {
                target[place] = target[firsts[place]];
            }
        }
    }
}
