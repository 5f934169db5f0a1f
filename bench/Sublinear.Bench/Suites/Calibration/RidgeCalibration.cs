using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Regression;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>
/// The error is the coefficients', at lambda 1. A matrix without labels predicts its heaviest column.
/// </summary>
internal sealed class RidgeCalibration : Calibrated
{
    public override string[] Matrices => ["a9a", "optdigits", "wine", "housing", "electricity", "MovieLens", "cora"];

    public static (Matrix A, DenseMatrix B) Problem(string matrix)
    {
        MatrixData data = RealMatrices.Read(matrix);
        if (!data.Labels.IsEmpty)
        {
            return (data.Matrix, DenseMatrix.OfColumn(data.Labels));
        }

        int target = data.Matrix.SquaredColumns().Index().MaxBy(column => column.Item).Index;
        return (
            data.Matrix.SelectColumns([.. Enumerable.Range(0, data.Matrix.Columns).Where(j => j != target)]),
            data.Matrix.SelectColumns([target]).ToDense());
    }

    public override IEnumerable<Experiment> Prepare(string matrix)
    {
        (Matrix a, DenseMatrix b) = Problem(matrix);
        Measurement<RidgeResult> exact = Measure.Best(() => Ridge.Fit(a, b, 1), runs: 2, seconds: 0.2);
        return
        [
            Method("ridge, `sample`", new() { Method = RidgeMethod.Sample }),
            Method("ridge, `sample` of a tenth", new() { Method = RidgeMethod.Sample, Rows = a.Rows / 10 }),
            Method("ridge, `sketch`", new() { Method = RidgeMethod.Sketch }),
        ];

        Experiment Method(string name, RidgeOptions options) => new(name, a.Stored, exact.Seconds, seed =>
        {
            (double seconds, RidgeResult fit) = Measure.Once(() => Ridge.Fit(a, b, 1, options with { Seed = seed }));
            return new(fit.Quality, Solution.Distance(fit.Coefficients, exact.Result.Coefficients), seconds);
        });
    }
}
