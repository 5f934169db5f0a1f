using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>
/// Weighs a sample whole, and again with each of a few groups of its rows and columns left out. How far the fit moves
/// without a group tells how far it is from the fit to all the data.
/// </summary>
internal sealed class Jackknife(TrainingSample sample, bool standardize, Job job)
{
    public const int Groups = 8;

    // The group of what was sure to be drawn, and so adds no error.
    private const int Kept = Groups;

    private readonly int[] _rowGroups = Split(sample.IsWhole ? null : sample.Rows, sample.Entries.Rows, job.Random);
    private readonly int[] _columnGroups = Split(sample.Columns, sample.Entries.Columns, job.Random);
    private DenseMatrix[]? _grams;

    /// <summary>The sample without a group, which the other groups make up for; or all of it.</summary>
    public Scatter Weigh(int? without = null)
    {
        double[] factors = [.. Enumerable.Range(0, Groups + 1).Select(group =>
            without is null || group == Kept ? 1 : group == without ? 0 : Groups / (Groups - 1.0))];
        double[] weights = new double[_rowGroups.Length];
        for (int t = 0; t < weights.Length; t++)
        {
            weights[t] = factors[_rowGroups[t]] * sample.Rows.Scales[t] * sample.Rows.Scales[t];
        }

        double[] columnScales =
            [.. _columnGroups.Select((group, j) => Math.Sqrt(factors[group]) * (sample.Columns?.Scales[j] ?? 1))];
        return new(sample, weights, columnScales, standardize, () => Gram(factors), job);
    }

    /// <summary>
    /// Deals the indices evenly among the groups. Each takes part with the chance that the sample had of missing it,
    /// which is the share of its square that a term adds to the variance of a sum.
    /// </summary>
    private static int[] Split(OuterProductSample? drawn, int count, RandomSource random)
    {
        int[] groups = [.. Enumerable.Repeat(Kept, count)];
        double[] missChances = drawn?.MissChances() ?? [];
        int[] doubtful = [.. Enumerable.Range(0, missChances.Length).Where(t => random.NextUniform() < missChances[t])];
        for (int dealt = 0; dealt < doubtful.Length; dealt++)
        {
            int next = dealt + (int)random.NextIndex(doubtful.Length - dealt);
            groups[doubtful[next]] = dealt % Groups;
            doubtful[next] = doubtful[dealt];
        }

        return groups;
    }

    /// <summary>The groups' Gram matrices add up, so all the weighings together form little more than one.</summary>
    private DenseMatrix Gram(double[] factors)
    {
        if (sample.IsWhole)
        {
            return sample.Entries.Gram(job);
        }

        _grams ??= [.. Enumerable.Range(0, factors.Length).Select(GramOfGroup)];
        var sum = DenseMatrix.Zeros(_columnGroups.Length, _columnGroups.Length);
        return _grams.Zip(factors).Aggregate(sum, (total, term) => total.Add(term.First, term.Second));
    }

    private DenseMatrix GramOfGroup(int group)
    {
        int[] rows = [.. Enumerable.Range(0, _rowGroups.Length).Where(t => _rowGroups[t] == group)];
        return sample.Entries.TakeRows(rows, Array.ConvertAll(rows, t => sample.Rows.Scales[t]), job).Gram(job);
    }
}
