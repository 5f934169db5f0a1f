using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Regression;

/// <summary>
/// A held source whose rows are drawn by what they add to a regression: (|a|² + padding) times their weight.
/// </summary>
/// <remarks>
/// The padding is the mean squared norm if there is an intercept. It stands for the column of ones: a row of zeros says
/// much about the intercept, and would never be drawn by its norm.
/// </remarks>
internal sealed class RegressionRows : IRowSource
{
    private readonly IRowSource _source;
    private readonly double _padding;
    private readonly double[]? _weighted;
    private SamplingTree? _tree;

    public RegressionRows(IRowSource source, RidgeOptions options)
    {
        _source = source;
        double total = source.TotalWeight;
        _padding = !options.Intercept ? 0 : total > 0 ? total / source.Rows : 1;
        TotalWeight = total + (_padding * source.Rows);
        if (!options.Weights.IsEmpty)
        {
            double[] weighted = AllWeights();
            TensorPrimitives.Multiply(weighted, options.Weights.Span, weighted);
            (_weighted, TotalWeight) = (weighted, TensorPrimitives.Sum<double>(weighted));
            Require.That(
                double.IsFinite(TotalWeight), "The weighted matrix cannot be squared safely; rescale it.");
        }
    }

    public int Rows => _source.Rows;

    public int Columns => _source.Columns;

    public double TotalWeight { get; }

    public static void DrawUniformly(int count, RandomSource random, Span<int> rows)
    {
        double[] draws = new double[rows.Length];
        random.FillUniform(draws);
        for (int t = 0; t < draws.Length; t++)
        {
            rows[t] = (int)(draws[t] * count);
        }
    }

    public IDisposable? Hold() => null;

    public void Draw(RandomSource random, Span<int> rows)
    {
        if (_weighted is not null)
        {
            (_tree ??= new(_weighted)).Draw(random, rows);
            return;
        }

        // Draws by norm, and uniform ones, are mixed in the proportion of their total weights.
        double uniformShare = _padding * Rows / TotalWeight;
        double[] coins = new double[rows.Length];
        random.FillUniform(coins);
        int[] byNorm = new int[coins.Count(coin => coin >= uniformShare)];
        _source.Draw(random, byNorm);

        // A coin that chooses a uniform draw is itself uniform below that share.
        for (int t = 0, used = 0; t < coins.Length; t++)
        {
            rows[t] = coins[t] < uniformShare ? (int)(coins[t] / uniformShare * Rows) : byNorm[used++];
        }
    }

    public double[] Weights(int[] rows) =>
        _weighted is null ? Padded(_source.Weights(rows)) : Array.ConvertAll(rows, row => _weighted[row]);

    public double[] AllWeights() => _weighted ?? Padded(_source.AllWeights());

    public Matrix Take(int[] rows, double[]? scales, Job job) => _source.Take(rows, scales, job);

    public ILinearOperator Freeze(Job job) => _source.Freeze(job);

    public void Dispose() => _tree?.Dispose();

    private double[] Padded(double[] squares) => Array.ConvertAll(squares, square => square + _padding);
}
