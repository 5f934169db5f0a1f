using Sublinear.IO;

namespace Sublinear.Hosting;

/// <summary>
/// The settings of a <see cref="LiveRecommender"/>. They are checked and read once, when the host starts.
/// </summary>
public sealed class LiveRecommenderOptions
{
    private const int DefaultRank = 20;

    /// <summary>
    /// How items are scored. The default is the filter, unless <see cref="Rank"/> or <see cref="SampleRows"/> is
    /// changed.
    /// </summary>
    public RecommenderMethod? Method { get; set; }

    /// <summary>
    /// The projection's rank, or the number of users or items while that is smaller. The default is 20.
    /// </summary>
    public int Rank { get; set; } = DefaultRank;

    /// <summary>
    /// How many users a projection samples, at least the rank. By default a refit copies the whole matrix, and refines
    /// the last model until it converges.
    /// </summary>
    public int? SampleRows { get; set; }

    /// <inheritdoc cref="JobOptions.Seed"/>
    public long Seed { get; set; }

    /// <summary>The most threads that a refit or a checkpoint uses. The default is half the processors.</summary>
    public int Threads { get; set; } = Math.Max(1, Environment.ProcessorCount / 2);

    /// <summary>
    /// How often to refit, if anything has changed. The default is a minute, and
    /// <see cref="Timeout.InfiniteTimeSpan"/> is never.
    /// </summary>
    public TimeSpan RefitInterval { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// Refits as soon as the updates since the last refit number this share of the ratings that it saw. The default is
    /// 0.05, and infinity is never.
    /// </summary>
    public double RefitFraction { get; set; } = 0.05;

    /// <summary>How many ratings may be queued before callers must wait. The default is 250,000.</summary>
    public int MaxPendingUpdates { get; set; } = 250_000;

    /// <summary>The folder for the journal and the checkpoint. By default the ratings are only in memory.</summary>
    public string? DataDirectory { get; set; }

    /// <summary>
    /// How far the journal grows before a checkpoint replaces it. The default is the size of the last checkpoint,
    /// and at least 16 MiB.
    /// </summary>
    public long? CheckpointBytes { get; set; }

    /// <summary>
    /// A backup, or a matrix file in any format that the library reads, to start from when nothing is stored. Rows and
    /// columns that have no ids are named "0", "1" and so on.
    /// </summary>
    public string? InitialRatingsFile { get; set; }

    /// <summary>
    /// What an event's value is multiplied by, for each type in any letter case. If there are any, an event of another
    /// type is refused. The weight 0 leaves a type out.
    /// </summary>
    public IDictionary<string, double> EventWeights { get; private set; } =
        new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);

    /// <summary>Tests put a faulty disk here.</summary>
    internal Disk Disk { get; set; } = Disk.Real;

    /// <summary>How the initial file is read.</summary>
    internal ReadOptions Reading { get; set; } = new();

    internal bool ServesFilter =>
        Method is { } method ? method is RecommenderMethod.Filter : Rank == DefaultRank && SampleRows is null;

    internal LiveRecommenderOptions Copy()
    {
        var copy = (LiveRecommenderOptions)MemberwiseClone();
        copy.EventWeights = new Dictionary<string, double>(EventWeights, StringComparer.OrdinalIgnoreCase);
        return copy;
    }
}
