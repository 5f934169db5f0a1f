using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>
/// The real matrix whose 2 x 2 blocks are [[a, -s b], [s b, a]], for the entries a + b i of a complex one.
/// </summary>
internal sealed class Embedding : ISampleQueryMatrix
{
    private readonly ISampleQueryMatrix _real;
    private readonly ISampleQueryMatrix? _imaginary;
    private readonly int _sign;

    private Embedding(ISampleQueryMatrix real, ISampleQueryMatrix? imaginary, int sign) =>
        (_real, _imaginary, _sign) = (real, imaginary, sign);

    public long Rows => 2 * _real.Rows;

    public long Columns => 2 * _real.Columns;

    public double TotalWeight => 2 * (_real.TotalWeight + (_imaginary?.TotalWeight ?? 0));

    public ISampleQueryMatrix? Transpose => (_real.Transpose, _imaginary?.Transpose) is ({ } real, var imaginary)
        && (imaginary is null) == (_imaginary is null) ? new Embedding(real, imaginary, -_sign) : null;

    /// <summary>The real part, and the imaginary one if there is one.</summary>
    public ISampleQueryMatrix[] Parts => _imaginary is null ? [_real] : [_real, _imaginary];

    public double this[long row, long column] => this.ReadOne(row, column);

    /// <summary>The sign s is 1 for the matrix itself, and -1 for its conjugate.</summary>
    public static Embedding Of(ISampleQueryMatrix real, ISampleQueryMatrix? imaginary, int sign)
    {
        Access.RequireSame(imaginary?.Rows ?? real.Rows, real.Rows, "The sizes of the real and imaginary parts");
        Access.RequireSame(
            imaginary?.Columns ?? real.Columns, real.Columns, "The sizes of the real and imaginary parts");
        return Math.Max(real.Rows, real.Columns) <= long.MaxValue / 2
            ? new(real, imaginary, sign)
            : throw new ArgumentException("A complex dimension must be below 2^62.");
    }

    /// <summary>The same embedding of the parts' operators.</summary>
    public ILinearOperator Over(ILinearOperator[] parts) => new EmbeddingOperator(parts, _sign);

    public double RowWeight(long row) => _real.RowWeight(row >> 1) + (_imaginary?.RowWeight(row >> 1) ?? 0);

    public void ProposeRows(RandomSource random, Span<long> rows)
    {
        Shares(_real.TotalWeight, _imaginary?.TotalWeight)
            .ProposeMixture(random, rows, (part, drawn) => Part(part).ProposeRows(random, drawn));
        double[] coins = new double[rows.Length];
        random.FillUniform(coins);
        for (int t = 0; t < rows.Length; t++)
        {
            rows[t] = (2 * rows[t]) + (coins[t] < 0.5 ? 0 : 1);
        }
    }

    public void ProposeInRow(long row, RandomSource random, Span<long> columns) =>
        RowShares(row >> 1).ProposeMixture(random, columns, (part, drawn) =>
        {
            Part(part).ProposeInRow(row >> 1, random, drawn);
            foreach (ref long column in drawn)
            {
                column = (2 * column) + ((row & 1) ^ part);
            }
        });

    // Rows and columns of the same parity meet in the real part, and the others in the imaginary part.
    public void Read(ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights)
    {
        Access.RequireRoom((long)rows.Length * columns.Length, values, weights);
        RequireRange.Indices(rows, Rows, "row");
        RequireRange.Indices(columns, Columns, "column");
        values.Clear();
        weights.Clear();
        Half[] down = [new(rows, 0), new(rows, 1)];
        Half[] across = [new(columns, 0), new(columns, 1)];
        for (int odd = 0; odd < 2; odd++)
        {
            ReadQuarter(_real, 1, down[odd], across[odd], columns.Length, values, weights);
            ReadQuarter(
                _imaginary, odd == 1 ? _sign : -_sign, down[odd], across[1 - odd], columns.Length, values, weights);
        }
    }

    private static void ReadQuarter(
        ISampleQueryMatrix? part, int sign, Half rows, Half columns, int stride, Span<double> values,
        Span<double> weights)
    {
        if (part is null || rows.Places.Length == 0 || columns.Places.Length == 0)
        {
            return;
        }

        using Scratch scratch = new();
        Span<double> read = scratch.Rent(rows.Places.Length, columns.Places.Length).Values;
        Span<double> weighed = scratch.Rent(weights.IsEmpty ? 0 : rows.Places.Length, columns.Places.Length).Values;
        part.ReadFinite(rows.Indices, columns.Indices, read, weighed);
        Scatter(read, sign, rows.Places, columns.Places, stride, values);
        if (!weights.IsEmpty)
        {
            Scatter(weighed, 1, rows.Places, columns.Places, stride, weights);
        }
    }

    private static void Scatter(
        ReadOnlySpan<double> block, double factor, int[] rows, int[] columns, int stride, Span<double> destination)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            ReadOnlySpan<double> from = block.Slice(i * columns.Length, columns.Length);
            Span<double> to = destination.Slice(rows[i] * stride, stride);
            for (int j = 0; j < columns.Length; j++)
            {
                to[columns[j]] = factor * from[j];
            }
        }
    }

    private static StoredVector Shares(double real, double? imaginary) =>
        new([Math.Sqrt(real), Math.Sqrt(imaginary ?? 0)]);

    private StoredVector RowShares(long row) => Shares(_real.RowWeight(row), _imaginary?.RowWeight(row));

    private ISampleQueryMatrix Part(int part) => part == 0 ? _real : _imaginary!;

    /// <summary>
    /// Those of some embedded indices that have one parity: where they stand, and their complex indices.
    /// </summary>
    private sealed class Half
    {
        public Half(ReadOnlySpan<long> embedded, int parity)
        {
            (int[] places, long[] indices, int count) = (new int[embedded.Length], new long[embedded.Length], 0);
            for (int place = 0; place < embedded.Length; place++)
            {
                // Parities are random, so a branch on them would be mispredicted half the time.
                (places[count], indices[count]) = (place, embedded[place] >> 1);
                count += (int)(~(embedded[place] ^ parity) & 1);
            }

            (Places, Indices) = (places[..count], indices[..count]);
        }

        public int[] Places { get; }

        public long[] Indices { get; }
    }
}
