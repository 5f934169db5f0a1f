using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>A matrix as the sampling algorithms see it, whether it is in this process or spread over many.</summary>
internal interface IRowSource : IDisposable
{
    int Rows { get; }

    int Columns { get; }

    /// <summary>
    /// The sum of the rows' weights. A row's weight is its squared norm, unless the source was given others.
    /// </summary>
    double TotalWeight { get; }

    /// <summary>Keeps the calls made until the result is disposed consistent with each other.</summary>
    IDisposable? Hold();

    /// <summary>Draws rows independently, in proportion to their weights.</summary>
    void Draw(RandomSource random, Span<int> rows);

    double[] Weights(int[] rows);

    /// <summary>Every row's weight, in O(rows).</summary>
    double[] AllWeights();

    /// <summary>The matrix whose row t is <c>scales[t]</c> times row <c>rows[t]</c>. Null scales are 1.</summary>
    Matrix Take(int[] rows, double[]? scales, Job job);

    /// <summary>The whole matrix as it is now, for several passes.</summary>
    ILinearOperator Freeze(Job job);
}
