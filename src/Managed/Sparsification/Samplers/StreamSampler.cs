using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>Draws from the <see cref="HybridDistribution"/> of a matrix that comes twice, as blocks of rows.</summary>
internal static class StreamSampler
{
    public static SparsifyResult Run(IEnumerable<Matrix> blocks, SparsifyOptions options, Job job)
    {
        (AbsoluteSums sums, double lowNorm, long entries) = Measure(
            blocks, options.Goal is not null && options.SpectralNorm is null, job);
        HybridDistribution distribution = new(sums);
        (long budget, double effort) = options.Goal is double tolerance && sums.Total > 0
            ? (long.MaxValue, distribution.Errors.SafeEffort(tolerance * (options.SpectralNorm ?? lowNorm)))
            : (options.Budget(sums.Nonzeros), double.PositiveInfinity);

        NativeRandom keys = distribution.NewKeys(job);
        List<DrawnEntries> kept = [];
        long held = 0;
        long nonzeros = 0;
        int first = 0;
        foreach (Matrix block in Frozen(blocks, job))
        {
            RequireSame(block.Rows <= sums.Rows.Length - first && block.Columns <= sums.Columns.Length);
            using MatrixHold hold = block.Hold();
            using Scratch scratch = new();
            foreach (DrawnEntries list in
                DrawnEntries.Draw(block, block.Stored, distribution.Below(effort, keys, hold, first), scratch, job))
            {
                TensorPrimitives.Add(list.Rows, first, list.Rows);
                kept.Add(list.Trimmed());
                held += list.Count;
            }

            (first, nonzeros) = (first + block.Rows, nonzeros + block.Nonzeros);
            job.Report("Sampling entries", (double)nonzeros / Math.Max(1, sums.Nonzeros));
            if (held / 2 > budget)
            {
                effort = KeySelection.At(kept, budget, effort, job);
                kept.ForEach(list => list.KeepBelow(effort));
                (kept, held) = ([.. kept.Where(list => list.Count > 0).Select(list => list.Trimmed())], budget);
            }
        }

        RequireSame(first == sums.Rows.Length && nonzeros == sums.Nonzeros);
        effort = Math.Min(effort, KeySelection.At(kept, budget, effort, job));
        HybridDraw draw = distribution.Settle(kept, effort, job);

        // A sample that is close to the matrix has about its norm.
        double norm = options.SpectralNorm ?? Math.Max(lowNorm, SpectralNorm.Of(draw.Sample, 0.1, job) - draw.Error);
        return draw.ToResult(norm, options.Aim, 2 * entries);
    }

    /// <summary>The first pass: the sums, a lower bound on the spectral norm, and how many entries it read.</summary>
    private static (AbsoluteSums Sums, double LowNorm, long Entries) Measure(
        IEnumerable<Matrix> blocks, bool boundClosely, Job job)
    {
        List<double> rows = [];
        List<double> columns = [];
        List<double> pulledBack = [];
        long nonzeros = 0;
        long entries = 0;
        double blockNorm = 0;
        double squaredImage = 0;
        foreach (Matrix block in Frozen(blocks, job))
        {
            AbsoluteSums sums = SumsOf(block, rows.Count, job);
            rows.AddRange(sums.Rows.Span);
            AddTo(columns, sums.Columns.Span);
            (nonzeros, entries) = (nonzeros + sums.Nonzeros, entries + block.Stored);
            DenseMatrix image = block.Times(DenseMatrix.OfColumn(Vectors.Ones(block.Columns)), job);
            squaredImage += TensorPrimitives.SumOfSquares<double>(image.Values);
            AddTo(pulledBack, block.TransposeTimes(image, job).Values);
            blockNorm = Math.Max(
                blockNorm,
                boundClosely
                    ? SpectralNorm.Of(block, 0.1, job)
                    : Math.Sqrt(AbsoluteSums.Largest(Norms.SquaredRows(block, job))));
        }

        // With y = A 1, the bound |A' y| / |y| is close for nonnegative data. A block or a row serves for the rest.
        double stretch = squaredImage > 0
            ? DenseMatrix.OfRow(pulledBack.ToArray()).FrobeniusNorm / Math.Sqrt(squaredImage)
            : 0;
        return (new(rows.ToArray(), columns.ToArray(), nonzeros), Math.Max(stretch, blockNorm), entries);
    }

    private static void AddTo(List<double> totals, ReadOnlySpan<double> terms)
    {
        totals.AddRange(new double[Math.Max(0, terms.Length - totals.Count)]);
        Span<double> front = CollectionsMarshal.AsSpan(totals)[..terms.Length];
        TensorPrimitives.Add(front, terms, front);
    }

    private static AbsoluteSums SumsOf(Matrix block, int firstRow, Job job)
    {
        try
        {
            return AbsoluteSums.Of(block, job);
        }
        catch (ArgumentException fault)
        {
            throw new ArgumentException($"In the block that starts at row {firstRow}: {fault.Message}", fault);
        }
    }

    private static IEnumerable<Matrix> Frozen(IEnumerable<Matrix> blocks, Job job) =>
        blocks.Select(block => (block ?? throw new ArgumentException("A block of the stream is null.")).Freeze(job));

    private static void RequireSame(bool same)
    {
        if (!same)
        {
            throw new InvalidOperationException(
                "The stream gave other rows when it was read again; it must give the same twice.");
        }
    }
}
