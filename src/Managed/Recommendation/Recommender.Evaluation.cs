using Sublinear.Matrices;

namespace Sublinear.Recommendation;

public sealed partial class Recommender
{
    /// <summary>
    /// Scores each user's top <paramref name="count"/> against ratings that the model and the matrix have not seen, and
    /// does the same for the most rated items.
    /// </summary>
    /// <param name="heldOut">The hidden ratings, with users and items numbered as the recommender's are.</param>
    /// <param name="count">The length of a list.</param>
    /// <param name="options">The threads.</param>
    /// <param name="progress">Told of each batch of users.</param>
    /// <param name="cancellationToken">Stops the job between users.</param>
    /// <exception cref="ArgumentException">The count is not positive, or nothing is held out.</exception>
    public Assessment Assess(
        Matrix heldOut, int count, JobOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(heldOut);
        Job job = new(options, progress, cancellationToken);
        CsrMatrix truth = heldOut.ToCsr();
        return new(Measure(truth, count, user => Top(user, count), job), Measure(truth, count, MostRated, job));

        Recommendations MostRated(int user)
        {
            using var history = History.Of(_ratings, user);
            return Answer(null, new(null, history.Items), Room(count));
        }
    }

    /// <summary>The precision, recall and NDCG of <see cref="Assess"/>.</summary>
    /// <exception cref="ArgumentException">The count is not positive, or nothing is held out.</exception>
    public RankingMetrics Evaluate(
        Matrix heldOut, int count, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(heldOut);
        RankingQuality quality =
            Measure(heldOut.ToCsr(), count, user => Top(user, count), new(options, null, cancellationToken)).Means;
        return new(quality.Precision, quality.Recall, quality.Ndcg, quality.Users);
    }

    private RankingTally Measure(CsrMatrix heldOut, int count, Func<int, Recommendations> listOf, Job job)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        int[] users = [.. Enumerable.Range(0, heldOut.Rows).Where(user => !heldOut.RowIndices(user).IsEmpty)];
        if (users.Length == 0)
        {
            throw new ArgumentException("No rating is held out; there must be at least one.", nameof(heldOut));
        }

        RankingTally tally = new(count, _ratings.Columns);
        foreach (int[] batch in Batches(users, count))
        {
            job.Report("Evaluating", (double)tally.Users / users.Length);
            var lists = new Recommendations[batch.Length];
            job.For(batch.Length, i => lists[i] = listOf(batch[i]));
            foreach ((int user, Recommendations list) in batch.Zip(lists))
            {
                tally.Add(list, [.. heldOut.RowIndices(user)]);
            }
        }

        return tally;
    }
}
