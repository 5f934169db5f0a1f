using Sublinear.Hosting.State;
using Sublinear.LowRank;
using Sublinear.Recommendation;

namespace Sublinear.Hosting.Models;

/// <summary>Fits models to the table, each from the one before. One thread uses it at a time.</summary>
internal sealed class Trainer(RatingTable table, LiveRecommenderOptions options)
{
    // A filter's parameters are kept until the number of ratings has changed by this factor since they were chosen.
    private const int Drift = 2;

    private long _ratingsAtChoice;

    /// <summary>Null if nothing has ever been rated.</summary>
    /// <param name="last">The models in use, if any.</param>
    /// <param name="afresh">Whether to choose the filter's parameters again in any case.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public Fit? Fit(Fit? last, bool afresh, CancellationToken cancellation)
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
            FilterModel filter = Train(ratings, afresh ? null : last?.Filter?.Parameters, cancellation);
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

    private FilterModel Train(OrderedRatings ratings, FilterParameters? last, CancellationToken cancellation)
    {
        long count = ratings.Matrix.Stored;
        bool keeps = last is not null && count < Drift * _ratingsAtChoice && _ratingsAtChoice < Drift * count;
        FilterOptions settings = new()
        {
            Seed = options.Seed,
            Threads = options.Threads,
            Parameters = keeps ? last : null,
            Lots = ratings.Lots(options.Seed),
        };
        var filter = FilterModel.Train(ratings.Matrix, settings, null, cancellation);
        _ratingsAtChoice = keeps ? _ratingsAtChoice : count;
        return filter;
    }
}
