using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>The data of a fit, as samples of any size.</summary>
internal abstract class TrainingData
{
    /// <summary>A scatter matrix of this order costs next to nothing to factor.</summary>
    public const int FewColumns = 256;

    /// <summary>A fit takes about as long as reading its entries this many times.</summary>
    protected const int PassesPerFit = 4;

    /// <summary>Drawing, fitting and checking a sample take about as long as this many fits to it.</summary>
    protected const int FitsPerCheck = 8;

    private const int MostFormedColumns = 2048;
    private const int CheckDraws = 1024;

    /// <summary>The size of sample to try first.</summary>
    public abstract int FirstSize { get; }

    /// <summary>The largest sample to take where the caller set no budget.</summary>
    public abstract long MostSize { get; }

    /// <summary>The cost of a fit to all the data, in entries read; or null if it cannot be read.</summary>
    public abstract double? WholeCost { get; }

    /// <summary>The cost of a checked fit to a sample.</summary>
    public abstract double Cost(int size);

    /// <summary>A sample of this many rows, or all the data if that has no more.</summary>
    public abstract TrainingSample Draw(int size, SampleQueryRun run);

    /// <summary>Whether the scatter matrix would be large, or larger than the data.</summary>
    protected static bool IsWide(long columns, double entries) =>
        columns > FewColumns && (columns > MostFormedColumns || columns * columns > entries);

    /// <summary>
    /// Draws uniformly, since the mean needs the small rows too, and as often from each guide, such as the rows' norms.
    /// </summary>
    protected static OuterProductSample DrawRows(long height, ISampleQueryVector?[] guides, int count, Job job)
    {
        job.Report("Sampling", 0);
        RowNormsView uniform = new(new IdentityView(height));
        return OuterProductSample.Distinct(
            VectorCombination.Blend([.. guides.OfType<ISampleQueryVector>(), uniform]), count, job);
    }

    protected static long[] DrawCheckRows(long height, Job job) =>
        [.. Enumerable.Repeat(height, CheckDraws).Select(job.Random.NextIndex)];

    protected static void RequireEntries(long rows, long columns, string name)
    {
        if (rows <= 0 || columns <= 0)
        {
            throw new ArgumentException($"The data is {rows} x {columns}, so there is nothing to fit.", name);
        }
    }
}
