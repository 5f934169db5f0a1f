using Sublinear.Matrices;

namespace Sublinear.Recommendation;

/// <summary>Ratings split in two, user by user: a part to train on, and a hidden part to test with.</summary>
/// <remarks>A user with two or more ratings has at least one in each part. A single rating is for training.</remarks>
public sealed class Holdout
{
    private Holdout(CsrMatrix training, CsrMatrix test) => (Training, Test) = (training, test);

    /// <summary>The ratings to train on, in a matrix of the original's shape.</summary>
    public CsrMatrix Training { get; }

    /// <summary>The hidden ratings, in a matrix of the original's shape.</summary>
    public CsrMatrix Test { get; }

    /// <summary>Hides a share of each user's ratings, chosen at random.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The share is not between 0 and 1.</exception>
    public static Holdout AtRandom(Matrix ratings, double share = 0.2, long seed = 0)
    {
        ArgumentNullException.ThrowIfNull(ratings);
        CsrMatrix all = ratings.ToCsr();
        return Split(all, Enumerable.Range(0, all.Rows), share, new RandomLots(new(seed)));
    }

    /// <summary>
    /// Hides the latest share of each user's ratings. Of equal times, the one stored last is the later.
    /// </summary>
    /// <param name="ratings">The ratings.</param>
    /// <param name="times">
    /// One for each stored entry, as <see cref="IO.MatrixData.Times"/> has. NaN is the earliest.
    /// </param>
    /// <param name="share">How much to hide.</param>
    /// <exception cref="ArgumentException">
    /// The times do not fit the ratings, or the share is not between 0 and 1.
    /// </exception>
    public static Holdout ByTime(CsrMatrix ratings, ReadOnlyMemory<double> times, double share = 0.2)
    {
        ArgumentNullException.ThrowIfNull(ratings);
        return times.Length == ratings.Stored
            ? Split(ratings, Enumerable.Range(0, ratings.Rows), share, user =>
                times.Slice((int)ratings.Offsets.Span[user], ratings.RowIndices(user).Length).ToArray())
            : throw new ArgumentException(
                $"There are {ratings.Stored} ratings and {times.Length} times.", nameof(times));
    }

    /// <summary>How many ratings each part has.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Training.Stored:N0} ratings to train on, {Test.Stored:N0} hidden");

    /// <summary>Hides ratings of some users, by lot.</summary>
    internal static Holdout Split(CsrMatrix ratings, IEnumerable<int> users, double share, ILots lots) =>
        Split(ratings, users, share, user => lots.ForRatings(user, ratings.RowIndices(user)));

    /// <summary>Hides the ratings with the largest keys, which are asked for a user at a time.</summary>
    private static Holdout Split(CsrMatrix ratings, IEnumerable<int> users, double share, Func<int, double[]> keysOf)
    {
        RequireRange.Share(share);
        bool[] hidden = new bool[ratings.Stored];
        foreach (int user in users.Where(user => ratings.RowIndices(user).Length > 1))
        {
            int first = (int)ratings.Offsets.Span[user], count = ratings.RowIndices(user).Length;
            double[] keys = keysOf(user);
            int kept = count - Math.Clamp((int)Math.Round(share * count), 1, count - 1);
            foreach (int p in Enumerable.Range(0, count).OrderBy(p => keys[p]).Skip(kept))
            {
                hidden[first + p] = true;
            }
        }

        return new(ratings.Where(at => !hidden[at]), ratings.Where(at => hidden[at]));
    }
}
