using Sublinear.Applications;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;
using static Sublinear.Bench.Suites.Calibration.ExactLearners;
using Exact = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>PCA, regression on it, and the classifiers. By default they read matrices of this size whole.</summary>
internal sealed class LearnerCalibration : Calibrated
{
    private const int Side = 256;
    private const int ScoredRows = 400;

    public override string[] Matrices => ["a9a", "optdigits", "wine", "housing", "KOS", "MovieLens"];

    public override IEnumerable<Experiment> Prepare(string matrix)
    {
        ExactLearners exact = new(RealMatrices.Read(matrix));
        Matrix data = exact.Data;
        ISampleQueryMatrix queried = SampleQuery.Of(data);
        Exact regression = exact.Regression();
        int tenth = data.Rows / 10;

        Experiment Of<T>(string name, Func<long, int?, T> fit, int? rows, Func<T, (Quality, double)> judge) => new(
            name, data.Stored, Measure.Best(() => fit(0, int.MaxValue), runs: 1).Seconds, seed =>
            {
                Measurement<T> run = Measure.Best(() => fit(seed, rows), runs: 0);
                (Quality reported, double truth) = judge(run.Result);
                return new(reported, truth, run.Seconds);
            });

        yield return Of(
            "PCA, a tenth of the rows",
            (seed, rows) => PrincipalComponents.Fit(data, Rank, new() { Seed = seed, Rows = rows }), tenth,
            fit => (fit.Quality, Shortfall(exact, fit)));
        yield return Of(
            "principal component regression, a tenth of the rows",
            (seed, rows) =>
                PrincipalComponentRegression.Fit(data, exact.Targets, Rank, new() { Seed = seed, Rows = rows }),
            tenth,
            fit => (fit.Quality, Relative(
                regression, Exact.Build.Dense(data.Rows, 1, fit.Predict(data)) - exact.Targets.Average())));
        yield return Of(
            $"implicit PCA, {Side} rows and columns",
            (seed, rows) => ImplicitPca.Fit(queried, Rank, new() { Seed = seed, Rows = rows }), Side,
            fit => (fit.Quality, CovarianceError(exact, fit)));

        int[] scored = [.. Enumerable.Range(0, ScoredRows).Select(t => (int)((long)t * data.Rows / ScoredRows))];
        foreach (ClassifierMethod method in Enum.GetValues<ClassifierMethod>())
        {
            ClassifierOptions full = new() { Method = method, Lambda = data.Columns > data.Rows ? 100 : 1 };
            ClassifierOptions ranked = full with { Rank = Rank };
            (Exact scores, Exact rankedScores) = (Contrasts(exact.Scores(full)), Contrasts(exact.Scores(ranked)));
            Classifier Fit(long seed, int? rows) =>
                Classifier.Fit(data, exact.Labels, full with { Seed = seed, Rows = rows });
            (Quality, double) Judge(Classifier fit) =>
                (fit.Quality, Relative(scores, Contrasts(ToExact(fit.Scores(data)))));

            yield return Of("classifiers", Fit, null, Judge);
            yield return Of("classifiers, a tenth of the rows", Fit, tenth, Judge);

            // A small sample of wine lacks its rarest classes, which then have no scores to compare.
            yield return Of(
                $"implicit classifiers, {Side} rows and columns",
                (seed, rows) =>
                    ImplicitClassifier.Fit(queried, row => exact.Labels[row], ranked with { Seed = seed, Rows = rows }),
                Side,
                fit => (fit.Quality, Relative(
                    Contrasts(Exact.Build.Dense(
                        ScoredRows, fit.Classes.Length, (t, c) => rankedScores[scored[t], fit.Classes.Span[c]])),
                    Contrasts(Exact.Build.DenseOfRowArrays(
                        scored.Select(row => fit.Scores(SampleQuery.Row(queried, row))))))));
        }
    }

    // Math.NET's Frobenius norm would form A A'.
    private static double Squares(Exact a) => a.Enumerate().Sum(entry => entry * entry);

    private static double Relative(Exact exact, Exact found) => Math.Sqrt(Squares(found - exact) / Squares(exact));

    private static Exact Contrasts(Exact scores) =>
        scores - (scores * Exact.Build.Dense(scores.ColumnCount, scores.ColumnCount, 1.0 / scores.ColumnCount));

    private static double Shortfall(ExactLearners exact, SvdResult fit) =>
        1 - (Squares(exact.Project(ToExact(fit.V))) / Squares(exact.Project(ToExact(exact.Components.V))));

    /// <summary>Of F F' against G G', whose inner product is the squared norm of F' G.</summary>
    private static double CovarianceError(ExactLearners exact, ImplicitPca fit)
    {
        long[] all = Access.Upto(exact.Data.Columns);
        Exact found = Exact.Build.DenseOfColumnArrays(
                Enumerable.Range(0, Rank).Select(k => fit.Component(k).Entries(all, weigh: false, new()).Values))
            .MapIndexed((_, k, x) => x * Math.Sqrt(fit.ExplainedVariance.Span[k] * (exact.Data.Rows - 1)));
        Exact best = ToExact(exact.Components.V).MapIndexed((_, k, x) => x * exact.Components.SingularValues.Span[k]);
        static double Inner(Exact f, Exact g) => Squares(f.TransposeThisAndMultiply(g));
        return Math.Sqrt(Math.Max(0, 1 + ((Inner(found, found) - (2 * Inner(found, best))) / Inner(best, best))));
    }
}
