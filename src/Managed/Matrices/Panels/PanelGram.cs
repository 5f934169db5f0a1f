using System.Numerics.Tensors;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>A' (A X) in single precision and one pass, for a sparse matrix that is read in place.</summary>
internal sealed class PanelGram : IDisposable
{
    // Each part clears and adds a whole panel. That stays cheap beside this many entries for each of its rows.
    private const int EntriesPerColumn = 32;
    private const int LeastEntries = 1 << 14;

    private readonly ScaledOperator _a;
    private readonly Job _job;
    private readonly int[] _cuts;
    private readonly PanelStore _spares;

    private PanelGram(ScaledOperator a, Job job)
    {
        (_a, _job) = (a, job);
        long stored = a.Matrix.Stored;
        long worthwhile = Math.Min(stored / LeastEntries, Math.Max(2, stored / EntriesPerColumn / a.Columns));
        int parts = OrderedSum.Parts(worthwhile);
        _cuts = [.. Enumerable.Range(0, parts + 1).Select(cut => a.Matrix.RowAtShare(cut, parts))];
        _spares = new(a.Columns, Math.Min(parts, job.Threads) * Panels.Width);
    }

    /// <summary>Null if the operator is not a stored sparse matrix.</summary>
    public static PanelGram? Of(ILinearOperator a, Job job) => a switch
    {
        CsrMatrix sparse => new(new(sparse, default, default), job),
        ScaledOperator { Matrix: CsrMatrix } scaled => new(scaled, job),
        _ => null,
    };

    /// <summary>
    /// result = B' B x + shift x, where B = factor A. The rows are cut into parts by the data alone, and the parts'
    /// sums are added in order.
    /// </summary>
    public void Apply(double factor, Panels x, double shift, Panels result)
    {
        using MatrixHold hold = _a.Matrix.Hold();
        int parts = _cuts.Length - 1;
        Panels[] spares = [.. Enumerable.Range(0, OrderedSum.Spares(parts, _job))
            .Select(slot => _spares.From(slot * Panels.Width, Panels.Width))];
        for (int column = 0; column < x.Columns; column += Panels.Width)
        {
            Panels source = x.From(column, Panels.Width), total = result.From(column, Panels.Width);
            OrderedSum.Run(parts, total, spares, SetToPart, sums => AddInOrder(total, sums), _job);

            void SetToPart(Panels sum, int part)
            {
                sum.SetTo(source, part == 0 ? (float)shift : 0);
                AddPart(hold.View, factor, part, source, sum);
            }
        }
    }

    public void Dispose() => _spares.Dispose();

    private unsafe void AddPart(in NativeRows a, double factor, int part, Panels x, Panels sum)
    {
        fixed (double* rows = _a.RowScales.Span, columns = _a.ColumnScales.Span)
        {
            NativeScaling scaling = new() { Factor = factor, Rows = rows, Columns = columns };
            Native.PanelsGram(a, scaling, _cuts[part], _cuts[part + 1], x.View, sum.View).Check();
        }
    }

    private void AddInOrder(Panels total, Panels[] sums) =>
        _job.ForRanges(total.Rows, 4L * sums.Length * total.Rows * Panels.Width, (begin, end) =>
        {
            foreach (Panels sum in sums)
            {
                TensorPrimitives.Add(total.Lines(0, begin, end), sum.Lines(0, begin, end), total.Lines(0, begin, end));
            }
        });
}
