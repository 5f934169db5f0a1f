namespace Sublinear.Hosting;

/// <summary>How a <see cref="LiveRecommender"/> scores items.</summary>
public enum RecommenderMethod
{
    /// <summary>With a <see cref="Recommendation.FilterModel"/>, which gives the best recommendations.</summary>
    Filter,

    /// <summary>With a truncated SVD, which is much quicker to refit and takes less memory.</summary>
    Projection,
}
