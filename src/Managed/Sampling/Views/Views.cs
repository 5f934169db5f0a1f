using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>A row of a matrix.</summary>
internal sealed class RowView(ISampleQueryMatrix matrix, long row) : ISampleQueryVector
{
    public long Length => matrix.Columns;

    public double TotalWeight { get; } = matrix.RowWeight(row);

    public double this[long index] => matrix[row, index];

    public void Propose(RandomSource random, Span<long> indices) => matrix.ProposeInRow(row, random, indices);

    public void Read(ReadOnlySpan<long> indices, Span<double> values, Span<double> weights) =>
        matrix.Read([row], indices, values, weights);
}

/// <summary>The vector whose squares are the weights of a matrix's rows.</summary>
internal sealed class RowNormsView(ISampleQueryMatrix matrix) : ISampleQueryVector
{
    public long Length => matrix.Rows;

    public double TotalWeight => matrix.TotalWeight;

    public double this[long index] => Math.Sqrt(matrix.RowWeight(index));

    public void Propose(RandomSource random, Span<long> indices) => matrix.ProposeRows(random, indices);
}

/// <summary>
/// The transpose of any matrix. Its entries can always be read; its draws need the matrix to have a transpose.
/// </summary>
internal sealed class TransposeView(ISampleQueryMatrix matrix) : ISampleQueryMatrix
{
    public long Rows => matrix.Columns;

    public long Columns => matrix.Rows;

    public double TotalWeight => matrix.TotalWeight;

    public ISampleQueryMatrix Transpose => matrix;

    private ISampleQueryMatrix Sampled => field ??= matrix.Transpose ?? throw new InvalidOperationException(
        "This result combines columns, so sampling it needs the matrix's Transpose. "
        + "A dynamic matrix has one if it has column access.");

    public double this[long row, long column] => matrix[column, row];

    public double RowWeight(long row) => Sampled.RowWeight(row);

    public void ProposeRows(RandomSource random, Span<long> rows) => Sampled.ProposeRows(random, rows);

    public void ProposeInRow(long row, RandomSource random, Span<long> columns) =>
        Sampled.ProposeInRow(row, random, columns);

    public void Read(ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights)
    {
        Access.RequireRoom((long)rows.Length * columns.Length, values, weights);
        if (!weights.IsEmpty)
        {
            // The weights must be those that the draws follow.
            Sampled.Read(rows, columns, values, weights);
            return;
        }

        using Scratch scratch = new();
        DenseMatrix block = scratch.Rent(columns.Length, rows.Length);
        DenseMatrix turned = scratch.Rent(rows.Length, columns.Length);
        matrix.ReadFinite(columns, rows, block.Values, default);
        block.TransposeTo(turned, Job.Serial);
        turned.Values.CopyTo(values);
    }
}

/// <summary>The identity matrix.</summary>
internal sealed class IdentityView(long dimension) : ISampleQueryMatrix
{
    public long Rows => dimension;

    public long Columns => dimension;

    public double TotalWeight => dimension;

    public ISampleQueryMatrix Transpose => this;

    public double this[long row, long column] => row == column ? 1 : 0;

    public double RowWeight(long row) => 1;

    public void ProposeRows(RandomSource random, Span<long> rows)
    {
        foreach (ref long row in rows)
        {
            row = random.NextIndex(dimension);
        }
    }

    public void ProposeInRow(long row, RandomSource random, Span<long> columns) => columns.Fill(row);
}
