using System.Numerics.Tensors;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>
/// A borrowed single-precision matrix, stored as panels of <see cref="Width"/> columns. A panel's row is one cache
/// line.
/// </summary>
internal readonly unsafe struct Panels(NativePanels view)
{
    public const int Width = 16;

    private const int MostParts = 16;

    public NativePanels View => view;

    public int Rows => view.Rows;

    public int Columns => view.Count * Width;

    private long Stored => (long)Rows * Columns;

    /// <summary>The columns of the fewest panels that hold this many.</summary>
    public static int Whole(int columns) => (columns + Width - 1) / Width * Width;

    /// <summary>The panels that hold some columns, of which the first starts a panel.</summary>
    public Panels From(int first, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first + columns, Columns);
        return new(view with { Values = view.Values + ((long)first * Rows), Count = Whole(columns) / Width });
    }

    /// <summary>Rows [begin, end) of one panel.</summary>
    public Span<float> Lines(int panel, int begin, int end) =>
        new(view.Values + ((((long)panel * Rows) + begin) * Width), checked((end - begin) * Width));

    /// <summary>Independent entries in (-1/2, 1/2), each from eight random bits.</summary>
    public void FillWithNoise(Job job) => Native.PanelsNoise(job.Random.Reserve(Stored / Width), view).Check();

    /// <summary>this = factor other, for one panel each.</summary>
    public void SetTo(Panels other, float factor)
    {
        const int Step = 1 << 20;
        for (int begin = 0, end; begin < Rows; begin = end)
        {
            end = begin + Math.Min(Step, Rows - begin);
            if (factor == 0)
            {
                Lines(0, begin, end).Clear();
            }
            else
            {
                TensorPrimitives.Multiply(other.Lines(0, begin, end), factor, Lines(0, begin, end));
            }
        }
    }

    /// <summary>Rounds a matrix into the panels. Columns that it lacks become zero.</summary>
    public void Write(DenseMatrix source, Job job) => ForEachRun(source, job, static (wide, narrow) =>
    {
        TensorPrimitives.ConvertTruncating<double, float>(wide, narrow);
        narrow[wide.Length..].Clear();
    });

    /// <summary>Copies as many columns as the destination has, and returns it.</summary>
    public DenseMatrix Read(DenseMatrix destination, Job job)
    {
        ForEachRun(
            destination, job,
            static (wide, narrow) => TensorPrimitives.ConvertTruncating<float, double>(narrow[..wide.Length], wide));
        return destination;
    }

    /// <summary>
    /// this' right. The rows are cut into parts by the shape alone, and their sums are added in order.
    /// </summary>
    public DenseMatrix TransposeTimes(Panels right, Job job)
    {
        (NativePanels left, int rows, int columns) = (view, Rows, Columns);
        int parts = (int)Math.Clamp(Stored * right.Columns / (4 * Job.WorkPerRange), 1, MostParts);
        using Scratch scratch = new();
        DenseMatrix[] sums = [.. Enumerable.Range(0, parts).Select(_ => scratch.Rent(columns, right.Columns))];
        job.For(parts, part =>
        {
            using MatrixHold sum = sums[part].Clear().Hold();
            (int begin, int end) = Job.Part(rows, part, parts);
            Native.PanelsInner(left, right.View, begin, end, sum.Block).Check();
        });
        return sums.Aggregate(DenseMatrix.Zeros(columns, right.Columns), (total, sum) => total.Add(sum));
    }

    /// <summary>result = this coefficients. The result may be part of this.</summary>
    public void Multiply(DenseMatrix coefficients, Panels result, Job job)
    {
        NativePanels source = view;
        using PanelStore store = new(coefficients.Rows, coefficients.Columns);
        Panels narrow = store[..];
        narrow.Write(coefficients, job);
        job.ForRanges(Rows, Stored * result.Columns / 6, (begin, end) =>
            Native.PanelsCombine(source, narrow.View, begin, end, result.View).Check());
    }

    /// <summary>Calls an action on the parts of a matrix that are contiguous here and there.</summary>
    private void ForEachRun(DenseMatrix dense, Job job, Action<Span<double>, Span<float>> action)
    {
        Panels panels = this;
        job.ForRanges(Rows, 2 * Stored, (begin, end) =>
        {
            if (dense is { Columns: Width, IsPacked: true })
            {
                action(dense.Slice(begin..end, ..).Values, panels.Lines(0, begin, end));
                return;
            }

            for (int row = begin; row < end; row++)
            {
                Span<double> wide = dense.WritableRow(row);
                for (int first = 0; first < wide.Length; first += Width)
                {
                    action(
                        wide[first..Math.Min(first + Width, wide.Length)], panels.Lines(first / Width, row, row + 1));
                }
            }
        });
    }
}
