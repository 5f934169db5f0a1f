using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>
/// Draws from the <see cref="HybridDistribution"/> of a matrix that is in memory and does not change.
/// </summary>
internal sealed class HybridSampler(Matrix a, AbsoluteSums sums) : IEntrySampler
{
    // The pilot reads one part in 64, in runs that are spread over the matrix.
    private const int PilotGap = 64;
    private const int EntriesPerPilotRun = 1024;
    private const int MostPilotRuns = 256;

    // How many times the budget to aim for. A later margin is tried only if the pilot misled the one before.
    private static readonly double[] Margins = [1.03, 1.5, 4, double.PositiveInfinity];

    private readonly HybridDistribution _distribution = new(sums);

    public ErrorModel Errors => _distribution.Errors;

    public CsrMatrix Draw(double effort, Job job)
    {
        using MatrixHold hold = a.Hold();
        using Scratch scratch = new();

        // The three distributions together keep at most three entries for each unit of effort.
        double most = Math.Min(3 * effort, sums.Nonzeros);
        DrawnEntries.Kernel kernel = _distribution.Below(effort, _distribution.NewKeys(job), hold);
        return _distribution.Settle(DrawnEntries.Draw(a, most, kernel, scratch, job), effort, job).Sample;
    }

    /// <summary>
    /// Keeps the entries with the smallest keys. The pilot only saves work: it does not change the result.
    /// </summary>
    public HybridDraw DrawExactly(long budget, Job job)
    {
        using MatrixHold hold = a.Hold();
        using Scratch scratch = new();
        NativeRandom keys = _distribution.NewKeys(job);
        List<DrawnEntries> pilot = Pilot(_distribution.Below(double.PositiveInfinity, keys, hold), scratch, job);
        double expected = (double)budget / Math.Max(1, sums.Nonzeros) * pilot.Sum(list => (long)list.Count);
        for (int attempt = 0; ; attempt++)
        {
            double rank = Margins[attempt] * (expected + (3 * Math.Sqrt(expected)) + 3);
            double ceiling = KeySelection.At(pilot, (long)rank, double.PositiveInfinity, job);
            double wanted = double.IsFinite(ceiling) ? rank / expected * budget : sums.Nonzeros;
            List<DrawnEntries> lists =
                DrawnEntries.Draw(a, wanted, _distribution.Below(ceiling, keys, hold), scratch, job);
            double effort = KeySelection.At(lists, budget, ceiling, job);
            if (effort <= ceiling)
            {
                return _distribution.Settle(lists, effort, job);
            }
        }
    }

    private List<DrawnEntries> Pilot(DrawnEntries.Kernel kernel, Scratch scratch, Job job)
    {
        int runs = (int)Math.Min(MostPilotRuns, a.Stored / (PilotGap * EntriesPerPilotRun));
        int parts = runs * PilotGap;
        var lists = new List<DrawnEntries>[runs];
        job.For(runs, run => lists[run] = DrawnEntries.Draw(
            a.RowAtShare(run * PilotGap, parts), a.RowAtShare((run * PilotGap) + 1, parts),
            (int)(3 * a.Stored / parts / 2), kernel, scratch));
        return [.. lists.SelectMany(run => run)];
    }
}
