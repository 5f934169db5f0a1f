using System.Numerics.Tensors;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>
/// The share of the optimum's energy that a model of rank 10 lacks. The time is set beside that of `auto`, and the
/// optimum comes from iterating until only rounding error is left.
/// </summary>
internal sealed class SvdCalibration : Calibrated
{
    private const int Rank = 10;

    private static readonly (string Name, SvdOptions Options)[] Methods =
    [
        ("SVD, `sample`", new() { Method = SvdMethod.Sample }),
        ("SVD, `sample` of 300 rows", new() { Method = SvdMethod.Sample, Rows = 300 }),
        ("SVD, `sketch`", new() { Method = SvdMethod.Sketch }),
        ("SVD, `cur`", new() { Method = SvdMethod.Cur }),
    ];

    public override string[] Matrices => ["a9a", "optdigits", "MovieLens", "KOS", "Gowalla", "cora", "illc1850"];

    public override IEnumerable<Experiment> Prepare(string matrix)
    {
        Matrix stored = RealMatrices.Read(matrix).Matrix;
        using var a = DynamicMatrix.From(stored);
        double Energy(SvdResult model) => TensorPrimitives.SumOfSquares<double>(stored.Multiply(model.V).Values);
        double optimum = Energy(Svd.Truncated(stored, Rank, new() { Tolerance = 1e-12 }));
        double exactSeconds = Measure.Best(() => Svd.Truncated(a, Rank), runs: 3).Seconds;
        foreach ((string name, SvdOptions options) in Methods)
        {
            yield return new(name, a.Nonzeros, exactSeconds, seed =>
            {
                (double seconds, SvdResult model) =
                    Measure.Once(() => Svd.Truncated(a, Rank, options with { Seed = seed }));
                return new(model.Quality, 1 - (Energy(model) / optimum), seconds);
            });
        }
    }
}
