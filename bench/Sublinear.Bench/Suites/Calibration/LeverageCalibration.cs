using Sublinear.Leverage;
using Sublinear.Matrices;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>
/// The relative error that 99 scores in 100 stay within, for the kinds of score that suit each matrix.
/// </summary>
internal sealed class LeverageCalibration : Calibrated
{
    private static readonly (string Name, LeverageMethod Method, int? Rows)[] Methods =
    [
        ("leverage, `sample`", LeverageMethod.Sample, null),
        ("leverage, `sample` of 500 rows", LeverageMethod.Sample, 500),
        ("leverage, `sketch`", LeverageMethod.Sketch, null),
    ];

    public override string[] Matrices => ["a9a", "optdigits", "housing", "wine", "MovieLens", "KOS", "Gowalla"];

    public override IEnumerable<Experiment> Prepare(string matrix)
    {
        Matrix a = RealMatrices.Read(matrix).Matrix;
        foreach (LeverageOptions kind in Kinds(matrix))
        {
            Measurement<LeverageResult> exact = Measure.Best(() => LeverageScores.Compute(a, kind), runs: 2);
            foreach ((string name, LeverageMethod method, int? rows) in Methods)
            {
                yield return new(name, a.Stored, exact.Seconds, seed =>
                {
                    (double seconds, LeverageResult result) = Measure.Once(
                        () => LeverageScores.Compute(a, kind with { Method = method, Rows = rows, Seed = seed }));
                    return new(result.Quality, Bound(exact.Result, result), seconds);
                });
            }
        }
    }

    private static LeverageOptions[] Kinds(string matrix) => matrix switch
    {
        "a9a" => [new(), new() { Rank = 10 }, new() { Lambda = 1000 }],
        "MovieLens" => [new() { Lambda = 1000 }],
        "KOS" or "Gowalla" => [new() { Rank = 10 }],
        _ => [new()],
    };

    private static double Bound(LeverageResult exact, LeverageResult found)
    {
        double[] errors =
        [
            .. exact.Scores.ToArray().Zip(found.Scores.ToArray()).Where(pair => pair.First > 0)
                .Select(pair => Math.Abs((pair.Second / pair.First) - 1)).Order(),
        ];
        return errors[(int)(0.99 * errors.Length)];
    }
}
