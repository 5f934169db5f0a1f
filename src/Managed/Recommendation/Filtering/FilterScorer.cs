using System.Buffers;
using System.Numerics.Tensors;

namespace Sublinear.Recommendation.Filtering;

/// <summary>
/// Scores with a filter, at a cost that follows the user's own ratings and not the matrix. The neighbours of the user's
/// items give a shortlist, and only that gets the low-rank part.
/// </summary>
internal sealed class FilterScorer : IScorer
{
    private const int ShortlistLength = 500;
    private const int RowsAhead = 3;

    // Scoring every item is exact, and with this few numbers in V it is about as quick.
    private const int MostScanned = 1 << 21;

    private readonly ItemGraph _graph;
    private readonly ItemSpectrum _spectrum;

    // The diagonals Di^-p, H, L^-s and L^-s Di^q.
    private readonly float[] _inward;
    private readonly float[] _gains;
    private readonly float[] _lowRankScales;
    private readonly float[] _outward;

    public FilterScorer(FilterModel model)
    {
        (_graph, _spectrum, FilterParameters p) = (model.Graph, model.Spectrum, model.Parameters);
        _inward = _graph.DegreesTo(-p.HistoryExponent);
        _gains = _spectrum.Gains(p);
        _lowRankScales =
            Array.ConvertAll(_spectrum.LogLengths(p.Rank), log => (float)Math.Exp(-p.LeverageExponent * log));
        _outward = _graph.DegreesTo(p.PopularityExponent);
        TensorPrimitives.Multiply(_outward, _lowRankScales, _outward);
    }

    public int Items => _inward.Length;

    public int? Top(in History history, Candidates candidates, Span<ScoredItem> destination)
    {
        using var sums = ItemSums.Rent(Items);
        float[] memory = ArrayPool<float>.Shared.Rent(_gains.Length);
        Span<float> query = memory.AsSpan(0, _gains.Length);
        int? count = null;
        if (TrySpread(history, sums, query))
        {
            TensorPrimitives.Multiply(query, _gains, query);
            count = Search(sums, query, candidates, destination);
        }

        ArrayPool<float>.Shared.Return(memory);
        return count;
    }

    public int? Similar(int item, Candidates candidates, Span<ScoredItem> destination)
    {
        using History only = new([item], [_graph.Scale.Typical]);
        return Top(only, candidates, destination);
    }

    public double Contribution(int rated, double value, int item)
    {
        int at = _graph.Neighbors(rated).IndexOf(item);
        double link = at < 0 ? 0 : _graph.Weights(rated)[at];
        ReadOnlySpan<float> from = _spectrum.Row(rated), to = _spectrum.Row(item);
        for (int factor = 0; factor < _gains.Length; factor++)
        {
            link += from[factor] * _gains[factor] * to[factor] * _lowRankScales[item];
        }

        return Weight(rated, value) * link * _outward[item];
    }

    /// <summary>Sets the sums to r Di^-p Ĝ and the coordinates to r Di^-p V. False if no item is linked to r.</summary>
    public bool TrySpread(in History history, ItemSums sums, Span<float> coordinates)
    {
        coordinates.Clear();
        for (int p = 0; p < history.Items.Length; p++)
        {
            int item = history.Items[p];
            if (p + 1 < history.Items.Length && history.Items[p + 1] is int next && next < Items)
            {
                Prefetch.Once(_graph.Neighbors(next));
                Prefetch.Once(_graph.Weights(next));
                Prefetch.Once(_spectrum.Row(next));
            }

            if (item < Items && Weight(item, history.Values[p]) is > 0 and float weight)
            {
                sums.Add(_graph.Neighbors(item), _graph.Weights(item), weight);
                TensorPrimitives.MultiplyAdd(_spectrum.Row(item), weight, coordinates, coordinates);
            }
        }

        return sums.Count > 0;
    }

    /// <summary>
    /// The most strongly linked candidates. If they are few, their own neighbours join them, unlinked.
    /// </summary>
    public Span<long> Shortlist(ItemSums sums, Candidates candidates, int length = ShortlistLength)
    {
        for (int next = 0; next < sums.Count && sums.Count < length; next++)
        {
            sums.Add(_graph.Neighbors(sums.Reached[next]), _graph.Weights(sums.Reached[next]), 0f);
        }

        return sums.Best(length, candidates, _outward);
    }

    private int Search(ItemSums sums, ReadOnlySpan<float> query, Candidates candidates, Span<ScoredItem> destination)
    {
        BestItems best = new(destination);
        Span<long> shortlist = (long)Items * query.Length <= MostScanned ? default : Shortlist(sums, candidates);

        // A list that would take much of the shortlist needs items from beyond it.
        bool scansAll = 2L * destination.Length > shortlist.Length;
        for (int p = 0; p < (scansAll ? Items : shortlist.Length); p++)
        {
            int item = scansAll ? p : Ranked.Item(shortlist[p]);
            if (!scansAll && p + RowsAhead < shortlist.Length)
            {
                Prefetch.Once(_spectrum.Row(Ranked.Item(shortlist[p + RowsAhead])));
            }

            if (!scansAll || candidates.Admit(item))
            {
                double lowRank = _lowRankScales[item] * TensorPrimitives.Dot(query, _spectrum.Row(item));
                best.Offer(new(item, _outward[item] * (sums[item] + lowRank)));
            }
        }

        return best.Finish();
    }

    private float Weight(int item, double value) => (float)_graph.Scale.Weight(value) * _inward[item];
}
