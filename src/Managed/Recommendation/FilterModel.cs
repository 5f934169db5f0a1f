using Sublinear.Matrices;
using Sublinear.Recommendation.Filtering;

namespace Sublinear.Recommendation;

/// <summary>A spectral graph filter on items, for a <see cref="Recommender"/>. Threads may share it.</summary>
/// <remarks>
/// <para>
/// R holds the transformed ratings, and Du and Di its row and column sums. With N = Du^-a R Di^-b and G = N' N, a
/// user's row r scores r Di^-p (Ĝ + V H V' L^-s) L^-s Di^q. Ĝ keeps each item's strongest neighbours in G. V and λ are
/// the first k eigenvectors and eigenvalues of G, H holds their weights α λₖ - γ λ, times 1 - t in the later half, and
/// L holds the lengths of the rows of V over their median. The model holds nothing about single users.
/// </para>
/// <para>
/// So the first k directions get a weight of their own, and the rest that of G. ChebyCF shapes the same curve with a
/// polynomial, which takes passes over the whole matrix for each user. <see cref="FilterParameters"/> names each
/// letter.
/// </para>
/// <para>
/// A query gives the low-rank part only to the 500 items that Ĝ links best to the user's. Every item is scored if
/// items × k is at most 2²¹, or if the list would take over half of those 500 that pass its filters.
/// </para>
/// </remarks>
public sealed partial class FilterModel
{
    internal FilterModel(FilterParameters parameters, ItemGraph graph, ItemSpectrum spectrum) =>
        (Parameters, Graph, Spectrum) = (parameters, graph, spectrum);

    /// <summary>The parameters, given or chosen.</summary>
    public FilterParameters Parameters { get; }

    /// <summary>The number of items.</summary>
    public int Items => Graph.Degrees.Length;

    /// <summary>
    /// Recall@20 on the ratings that were hidden while the parameters were chosen, or null if none were. The choice
    /// flatters it a little.
    /// </summary>
    public double? ValidationRecall { get; internal init; }

    internal ItemGraph Graph { get; }

    internal ItemSpectrum Spectrum { get; }

    /// <summary>Trains a model, choosing its parameters on a hidden part of the same ratings.</summary>
    /// <remarks>
    /// <para>
    /// It costs a truncated SVD, and for each user the square of their number of ratings. Users with over 200 ratings,
    /// and over 20 times as many as the 95th percentile, are left out.
    /// </para>
    /// <para>
    /// It hides a fifth of the ratings of up to 2,000 users. It then chooses, for small or dense data, a and b from two
    /// settings, and from one SVD k up to 320, α, γ, t, s and q. <see cref="FilterOptions.Tune"/> takes 10,000 users,
    /// and also searches the values, a, b, p, the number of neighbours, and k up to 1,024. With under 200 ratings to
    /// hide, the defaults stand.
    /// </para>
    /// </remarks>
    /// <param name="ratings">A row for each user and a column for each item. A dynamic matrix is copied first.</param>
    /// <param name="options">What not to choose, and whether to tune.</param>
    /// <param name="progress">Told of each stage.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// The matrix is empty, an entry is not finite, or an option is out of range.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The model needs more memory than the machine has.</exception>
    public static FilterModel Train(
        Matrix ratings, FilterOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(ratings);
        options ??= new();
        Job job = new(options, progress, cancellationToken);
        CsrMatrix all = ratings.ToCsr();
        options.Validate(all.Rows, all.Columns);
        Norms.RequireFinite(all);
        return Training.Run(all, options, job);
    }

    /// <summary>The number of items, the rank and any recall in validation, in one line.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"Filter of rank {Parameters.Rank} on {Items:N0} items")
        + (ValidationRecall is { } recall ? FormattableString.Invariant($", Recall@20 {recall:F4} in validation") : "");
}
