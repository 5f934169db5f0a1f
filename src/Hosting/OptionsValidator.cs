using Microsoft.Extensions.Options;

namespace Sublinear.Hosting;

/// <summary>Names every setting that is out of range.</summary>
internal sealed class OptionsValidator : IValidateOptions<LiveRecommenderOptions>
{
    public ValidateOptionsResult Validate(string? name, LiveRecommenderOptions options)
    {
        ValidateOptionsResultBuilder result = new();
        TimeSpan interval = options.RefitInterval;
        Require(Enum.IsDefined(options.Method ?? default), nameof(options.Method), "Filter or Projection");
        Require(options.EventWeights.Values.All(double.IsFinite), nameof(options.EventWeights), "finite numbers");
        Require(options.Rank > 0, nameof(options.Rank), "at least 1");
        Require(!(options.SampleRows < options.Rank), nameof(options.SampleRows), $"at least the rank, {options.Rank}");
        Require(options.Threads > 0, nameof(options.Threads), "at least 1");
        Require(
            interval == Timeout.InfiniteTimeSpan || interval is { TotalMilliseconds: >= 1, TotalDays: <= 49 },
            nameof(options.RefitInterval),
            "from a millisecond to 49 days, or Timeout.InfiniteTimeSpan");
        Require(options.RefitFraction > 0, nameof(options.RefitFraction), "above 0");
        Require(options.MaxPendingUpdates > 0, nameof(options.MaxPendingUpdates), "at least 1");
        Require(options.CheckpointBytes is null or > 0, nameof(options.CheckpointBytes), "at least 1");
        Require(options.DataDirectory?.Trim() != "", nameof(options.DataDirectory), "a path, or null");
        Require(options.InitialRatingsFile?.Trim() != "", nameof(options.InitialRatingsFile), "a path, or null");
        return result.Build();

        void Require(bool condition, string setting, string range)
        {
            if (!condition)
            {
                result.AddError($"{nameof(LiveRecommenderOptions)}.{setting} must be {range}.");
            }
        }
    }
}
