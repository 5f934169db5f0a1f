namespace Sublinear.Recommendation;

/// <summary>Adds up the quality of lists, a user at a time.</summary>
/// <param name="count">The length that was asked of each list.</param>
/// <param name="catalogue">How many items there are.</param>
internal sealed class RankingTally(int count, int catalogue)
{
    private readonly HashSet<int> _listed = [];
    private readonly Dictionary<int, double> _recallByIndex = [];
    private double _recall, _ndcg, _precision, _map, _hitRate;

    public int Users { get; private set; }

    public RankingQuality Means => new()
    {
        Recall = _recall / Users,
        Ndcg = _ndcg / Users,
        Precision = _precision / Users,
        Map = _map / Users,
        HitRate = _hitRate / Users,
        Coverage = (double)_listed.Count / Math.Max(1, catalogue),
        Users = Users,
    };

    public void Add(Recommendations list, HashSet<int> heldOut)
    {
        int[] hits = [.. list.Index().Where(entry => heldOut.Contains(entry.Item.Item)).Select(entry => entry.Index)];
        int most = Math.Min(count, heldOut.Count);
        _recall += (double)hits.Length / heldOut.Count;
        Array.ForEach(hits, hit => _recallByIndex[hit] = _recallByIndex.GetValueOrDefault(hit) + (1.0 / heldOut.Count));
        _ndcg += hits.Sum(Gain) / Enumerable.Range(0, most).Sum(Gain);
        _precision += (double)hits.Length / count;
        _map += hits.Select((index, earlier) => (earlier + 1.0) / (index + 1)).Sum() / most;
        _hitRate += Math.Min(1, hits.Length);
        _listed.UnionWith(list.Select(entry => entry.Item));
        Users++;
    }

    /// <summary>The mean recall of the lists' first item, their first two, and so on to their end.</summary>
    public double[] Recalls()
    {
        double[] recalls = new double[Math.Min(count, catalogue)];
        double sum = 0;
        for (int index = 0; index < recalls.Length; index++)
        {
            sum += _recallByIndex.GetValueOrDefault(index);
            recalls[index] = sum / Users;
        }

        return recalls;
    }

    private static double Gain(int index) => 1 / Math.Log2(index + 2);
}
