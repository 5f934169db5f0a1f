using Sublinear.Interop;

namespace Sublinear.Matrices;

// Sample-and-query access, with the squared entries as weights.
public sealed partial class DynamicMatrix : ISampleQueryMatrix
{
    long ISampleQueryMatrix.Rows => Rows;

    long ISampleQueryMatrix.Columns => Columns;

    double ISampleQueryMatrix.TotalWeight => SquaredNorm;

    ISampleQueryMatrix? ISampleQueryMatrix.Transpose => columnAccess ? new ByColumns(this) : null;

    double ISampleQueryMatrix.this[long row, long column] => this.ReadOne(row, column);

    double ISampleQueryMatrix.RowWeight(long row) => LineWeight(NativeAxis.Rows, row);

    void ISampleQueryMatrix.ProposeRows(RandomSource random, Span<long> rows) =>
        Access.Widen(rows, drawn => DrawRows(random, drawn));

    void ISampleQueryMatrix.ProposeInRow(long row, RandomSource random, Span<long> columns) =>
        Access.Widen(columns, drawn => DrawInRow(Narrow(row), random, drawn));

    void ISampleQueryMatrix.Read(
        ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights) =>
        ReadLines(NativeAxis.Rows, rows, columns, values, weights);

    private static int Narrow(long index)
    {
        RequireRange.Index(index, int.MaxValue, nameof(index));
        return (int)index;
    }

    private double LineWeight(NativeAxis axis, long line)
    {
        double squared = 0;
        SquaredNorms(axis, [Narrow(line)], new(ref squared));
        return squared;
    }

    private void ReadLines(
        NativeAxis axis, ReadOnlySpan<long> lines, ReadOnlySpan<long> across, Span<double> values, Span<double> weights)
    {
        Access.RequireRoom((long)lines.Length * across.Length, values, weights);
        int[] line = new int[across.Length];
        int[] positions = Array.ConvertAll(across.ToArray(), Narrow);
        (int[] rows, int[] columns) = axis == NativeAxis.Rows ? (line, positions) : (positions, line);
        for (int t = 0; t < lines.Length; t++)
        {
            Array.Fill(line, Narrow(lines[t]));
            Get(rows, columns, values.Slice(t * across.Length, across.Length));
        }

        Access.WeighBySquares(values, weights);
    }

    internal sealed class ByColumns(DynamicMatrix matrix) : ISampleQueryMatrix
    {
        public long Rows => matrix.Columns;

        public long Columns => matrix.Rows;

        public double TotalWeight => matrix.SquaredNorm;

        public ISampleQueryMatrix Transpose => matrix;

        public double this[long row, long column] => matrix.ReadOne(column, row);

        public double RowWeight(long row) => matrix.LineWeight(NativeAxis.Columns, row);

        public void ProposeRows(RandomSource random, Span<long> rows) =>
            Access.Widen(rows, drawn => matrix.DrawColumns(random, drawn));

        public void ProposeInRow(long row, RandomSource random, Span<long> columns) =>
            Access.Widen(columns, drawn => matrix.DrawInColumn(Narrow(row), random, drawn));

        public void Read(
            ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights) =>
            matrix.ReadLines(NativeAxis.Columns, rows, columns, values, weights);
    }
}
