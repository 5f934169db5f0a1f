using Sublinear.Hosting.State;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;
using Sublinear.Recommendation.Filtering;

namespace Sublinear.Hosting.Models;

/// <summary>Fits models to the table, each from the one before. One thread uses it at a time.</summary>
internal sealed class Trainer(RatingTable table, LiveRecommenderOptions options)
{
    // A filter's parameters are kept until the number of ratings has changed by this factor since they were chosen.
    private const int Drift = 2;

    // Its vectors are followed, and not found again, until the updates number this share of the ratings.
    private const double FollowedShare = 0.25;

    // A restored filter's parameters are kept. Nothing says how stale its vectors are, so they are not.
    private long _ratingsAtChoice = table.Count;
    private long _updatesAtSvd = long.MinValue / 2;

    /// <summary>Null if nothing has ever been rated.</summary>
    /// <param name="last">The models in use, if any.</param>
    /// <param name="afresh">Whether to train the filter as if there were no last one.</param>
    /// <param name="updates">How many updates the table has had.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public Fit? Fit(Fit? last, bool afresh, long updates, CancellationToken cancellation)
    {
        int rank = Math.Min(options.Rank, Math.Min(table.Matrix.Rows, table.Matrix.Columns));
        if (rank == 0)
        {
            return null;
        }

        SvdResult projection = Project(rank, last?.Projection, cancellation);
        Job job = new(new() { Threads = options.Threads }, null, cancellation);
        if (options.ServesFilter && OrderedRatings.Of(table.CopyRatings(job)) is { Matrix.Stored: > 0 } ratings)
        {
            FilterModel filter = Train(ratings, afresh ? null : last, updates, job);
            return new(projection, filter, ratings.ItemNumbers, Recommender.Popularity(ratings.Matrix));
        }

        double[] popularity = Recommender.Popularity(table.Matrix);
        return new(projection, null, [.. Enumerable.Range(0, popularity.Length)], popularity);
    }

    private SvdResult Project(int rank, SvdResult? last, CancellationToken cancellation)
    {
        SvdOptions common = new() { Seed = options.Seed, Threads = options.Threads };
        SvdOptions settings = options.SampleRows is null
            ? common with { Start = last?.Rank == rank ? last : null }
            : common with { Method = SvdMethod.Sample, Rows = options.SampleRows };
        return Svd.Truncated(table.Matrix, rank, settings, null, cancellation);
    }

    private FilterModel Train(OrderedRatings ratings, Fit? last, long updates, Job job)
    {
        (CsrMatrix matrix, long count) = (ratings.Matrix, ratings.Matrix.Stored);
        FilterModel? kept = count < Drift * _ratingsAtChoice && _ratingsAtChoice < Drift * count ? last?.Filter : null;
        if (kept?.Parameters.Rank <= Math.Min(matrix.Rows, matrix.Columns)
            && updates - _updatesAtSvd <= FollowedShare * count)
        {
            return Training.Follow(kept, matrix, Array.ConvertAll(ratings.ItemNumbers, last!.Ranker.PlaceOf), job);
        }

        FilterOptions settings = new()
        {
            Seed = options.Seed,
            Threads = options.Threads,
            Parameters = kept?.Parameters,
            Lots = ratings.Lots(options.Seed),
        };
        var filter = FilterModel.Train(matrix, settings, null, job.Cancellation);
        (_ratingsAtChoice, _updatesAtSvd) = (kept is null ? count : _ratingsAtChoice, updates);
        return filter;
    }
}
