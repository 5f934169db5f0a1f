using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Sublinear.Recommendation.Filtering;

/// <summary>How well parameters find hidden ratings.</summary>
/// <param name="Parameters">The parameters.</param>
/// <param name="Merit">Recall, with the cut at 20 softened so that a small sample can tell close rivals apart.</param>
/// <param name="Recall">Recall@20.</param>
internal sealed record Verdict(FilterParameters Parameters, double Merit, double Recall);

/// <summary>
/// The shortlists of users with hidden ratings, with each score split into its terms. Any rank on a ladder, with any
/// parameters that only weigh the terms, can then be judged in a millisecond, from one graph and one SVD.
/// </summary>
internal sealed class Trial
{
    private const int Cut = 20;

    // Shorter than a query's: the items past it seldom reach the top, and would not change which parameters win.
    private const int ShortlistLength = 256;
    private const long WorkPerUser = 8192;

    private readonly int[] _ranks;
    private readonly ItemSpectrum _spectrum;
    private readonly float[][] _logLengths;
    private readonly User[] _users;
    private readonly int _asked;
    private readonly Job _job;

    /// <param name="model">A model of the training part, of the ladder's last rank.</param>
    /// <param name="ranks">The ladder: each rank is half the next, and the first is never judged.</param>
    /// <param name="holdout">The two parts.</param>
    /// <param name="job">The job.</param>
    public Trial(FilterModel model, int[] ranks, Holdout holdout, Job job)
    {
        (_ranks, _spectrum, _job) = (ranks, model.Spectrum, job);
        _logLengths = new float[ranks.Length][];
        job.For(ranks.Length - 1, rung => _logLengths[rung + 1] = _spectrum.LogLengths(ranks[rung + 1]));
        FilterScorer scorer = new(model);
        int[] asked = [.. Enumerable.Range(0, holdout.Test.Rows).Where(user => !holdout.Test.RowIndices(user).IsEmpty)];
        var users = new User?[asked.Length];
        job.For(asked.Length, i => users[i] = Prepare(model, scorer, holdout, asked[i]));
        (_users, _asked) = ([.. users.OfType<User>()], asked.Length);
    }

    public Verdict Judge(FilterParameters parameters)
    {
        int rung = Array.IndexOf(_ranks, parameters.Rank);
        float boost = (float)(parameters.Boost * _spectrum.Last(parameters.Rank));
        var scores = new (double Merit, double Recall)[_users.Length];
        _job.ForRanges(_users.Length, WorkPerUser * _users.Length, (begin, end) =>
        {
            for (int i = begin; i < end; i++)
            {
                scores[i] = _users[i].Judge(parameters, rung, boost, _logLengths[rung]);
            }
        });
        return new(parameters, scores.Sum(score => score.Merit) / _asked, scores.Sum(score => score.Recall) / _asked);
    }

    /// <summary>Adds the products of one short vector with two others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (float, float) AddDots(
        (float First, float Second) sum, ReadOnlySpan<float> x, ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        (Vector<float> a, Vector<float> b, int p) = (default, default, 0);
        for (; p + Vector<float>.Count <= x.Length; p += Vector<float>.Count)
        {
            Vector<float> part = new(x[p..]);
            (a, b) = (a + (part * new Vector<float>(first[p..])), b + (part * new Vector<float>(second[p..])));
        }

        for (; p < x.Length; p++)
        {
            sum = (sum.First + (x[p] * first[p]), sum.Second + (x[p] * second[p]));
        }

        return (sum.First + Vector.Sum(a), sum.Second + Vector.Sum(b));
    }

    /// <summary>Null if no hidden item is on the user's shortlist, so that no parameters can find one.</summary>
    private User? Prepare(FilterModel model, FilterScorer scorer, Holdout holdout, int user)
    {
        using var history = History.Of(holdout.Training, user);
        using var sums = ItemSums.Rent(model.Items);
        float[] plain = new float[_spectrum.Rank];
        scorer.TrySpread(history, sums, plain);
        Span<long> shortlist = scorer.Shortlist(sums, new(null, history.Items), ShortlistLength);
        int[] items = Array.ConvertAll(shortlist.ToArray(), Ranked.Item);
        HashSet<int> hidden = [.. holdout.Test.RowIndices(user)];
        int[] hits = [.. Enumerable.Range(0, items.Length).Where(p => hidden.Contains(items[p]))];
        if (hits.Length == 0)
        {
            return null;
        }

        float[] weighted = [.. plain.Select((coordinate, j) => (float)(coordinate * _spectrum.Eigenvalues[j]))];
        User result = new(items, _ranks.Length, hits, hidden.Count);
        for (int p = 0; p < items.Length; p++)
        {
            result.Links[p] = sums[items[p]];
            result.LogDegrees[p] = MathF.Log((float)model.Graph.Degrees[items[p]]);
            ReadOnlySpan<float> row = model.Spectrum.Row(items[p]);
            (float Flat, float Spectral) sum = default;
            for (int rung = 0; rung < _ranks.Length; rung++)
            {
                Range band = (rung == 0 ? 0 : _ranks[rung - 1]).._ranks[rung];
                sum = AddDots(sum, row[band], plain.AsSpan(band), weighted.AsSpan(band));
                (result.Flat(rung)[p], result.Spectral(rung)[p]) = sum;
            }
        }

        return result;
    }

    /// <summary>The terms of one shortlist: r Ĝ, log Di, and r V V' and r V Λ V' at each rank.</summary>
    private sealed class User(int[] items, int rungs, int[] hits, int hidden)
    {
        private readonly float[] _terms = new float[(4 + (2 * rungs)) * items.Length];

        // What the last two terms, L^-s and L^-s Di^q, were last computed for.
        private (int Rung, double Leverage, double Popularity)? _scaledFor;

        public Span<float> Links => Term(0);

        public Span<float> LogDegrees => Term(1);

        public Span<float> Flat(int rung) => Term(2 + (2 * rung));

        public Span<float> Spectral(int rung) => Term(3 + (2 * rung));

        private Span<float> LowRankScales => Term(2 + (2 * rungs));

        private Span<float> Outward => Term(3 + (2 * rungs));

        public (double Merit, double Recall) Judge(FilterParameters p, int rung, float boost, float[] logLengths)
        {
            if (_scaledFor != (rung, p.LeverageExponent, p.PopularityExponent))
            {
                _scaledFor = (rung, p.LeverageExponent, p.PopularityExponent);
                SetScales(logLengths, (float)p.LeverageExponent, (float)p.PopularityExponent);
            }

            // A taper mixes this rank with the one below.
            (float taper, float damping) = ((float)p.Taper, (float)p.Damping);
            Span<float> scores = stackalloc float[items.Length];
            TensorPrimitives.Multiply(Flat(rung), boost * (1 - taper), scores);
            TensorPrimitives.MultiplyAdd(Flat(rung - 1), boost * taper, scores, scores);
            TensorPrimitives.MultiplyAdd(Spectral(rung), -damping * (1 - taper), scores, scores);
            TensorPrimitives.MultiplyAdd(Spectral(rung - 1), -damping * taper, scores, scores);
            TensorPrimitives.MultiplyAdd(scores, LowRankScales, Links, scores);
            TensorPrimitives.Multiply(scores, Outward, scores);
            (double merit, double recall) = (0, 0);
            foreach (int hit in hits)
            {
                double place = CountAtLeast(scores, scores[hit]) - 1;
                merit += 1 / (1 + (place * place / (Cut * Cut)));
                recall += place < Cut ? 1 : 0;
            }

            return (merit / hidden, recall / hidden);
        }

        private static int CountAtLeast(ReadOnlySpan<float> scores, float bar)
        {
            int count = 0, p = 0;
            for (; p + Vector<float>.Count <= scores.Length; p += Vector<float>.Count)
            {
                Vector<float> part = new(scores[p..]);
                count += Vector.CountWhereAllBitsSet(Vector.GreaterThanOrEqual(part, new(bar)));
            }

            foreach (float score in scores[p..])
            {
                count += score >= bar ? 1 : 0;
            }

            return count;
        }

        private void SetScales(float[] logLengths, float leverage, float popularity)
        {
            Span<float> logs = LowRankScales;
            for (int p = 0; p < items.Length; p++)
            {
                logs[p] = -leverage * logLengths[items[p]];
            }

            TensorPrimitives.MultiplyAdd(LogDegrees, popularity, logs, Outward);
            TensorPrimitives.Exp(Outward, Outward);
            TensorPrimitives.Exp(logs, LowRankScales);
        }

        private Span<float> Term(int index) => _terms.AsSpan(index * items.Length, items.Length);
    }
}
