namespace Sublinear.Sampling;

/// <summary>Collects draws with replacement until so many are distinct, and counts the draws that this took.</summary>
internal sealed class DistinctDraws<T>(int wanted)
    where T : struct
{
    private readonly HashSet<T> _seen = new(wanted);

    public long Draws { get; private set; }

    public int Missing => wanted - _seen.Count;

    /// <summary>Takes the draws in order, and ignores those after the one that completes the sample.</summary>
    public void Add(ReadOnlySpan<T> batch)
    {
        for (int t = 0; t < batch.Length && Missing > 0; t++)
        {
            _seen.Add(batch[t]);
            Draws++;
        }
    }

    public T[] Ascending()
    {
        T[] indices = [.. _seen];
        Array.Sort(indices);
        return indices;
    }

    /// <summary>The scale of an index that each draw had this chance of giving.</summary>
    public double Scale(double chance) => Inclusion.Scale(Draws * Inclusion.LogMiss(chance));
}
