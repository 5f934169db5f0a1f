using System.Globalization;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>
/// Sets each method's reported error beside its true one. The line of each matrix goes to standard error.
/// CALIBRATE_JOBS, CALIBRATE_MATRICES and CALIBRATE_SEEDS narrow a run, as in "Ridge,Svd", "a9a" and "5".
/// </summary>
internal sealed class CalibrationSuite : Suite
{
    /// <summary>Errors below this are rounding, and count as equal.</summary>
    private const double Rounding = 1e-6;

    public override string Name => "calibration";

    public override string Title => "Reported and true errors";

    public override int Order => 30;

    public override bool IsOnPage => true;

    public override string Method =>
        "Each method runs with 20 seeds on each of six or more real matrices, with its defaults unless a budget is "
        + "named. Figures are medians. *Covered* is the share of runs whose true error is at most twice the reported "
        + "one, and *met* the share of converged runs within their tolerance. Errors under 1e-6 count as equal. "
        + "Entries read are a multiple of those stored, and time is a multiple of the exact method's. "
        + "A run also prints each matrix alone: at small budgets, coverage can be far lower on one.";

    protected override void Run()
    {
        int seeds =
            int.Parse(Environment.GetEnvironmentVariable("CALIBRATE_SEEDS") ?? "20", CultureInfo.InvariantCulture);
        List<(Experiment Experiment, Trial Trial)> runs = [];
        foreach (Calibrated job in Jobs())
        {
            foreach (string matrix in job.Matrices.Where(name => IsChosen("CALIBRATE_MATRICES", name)))
            {
                foreach (Experiment experiment in job.Prepare(matrix))
                {
                    (Experiment, Trial)[] trials =
                        [.. Enumerable.Range(1, seeds).Select(seed => (experiment, experiment.Run(seed)))];
                    Console.Error.WriteLine(string.Join(" | ", Summary($"{experiment.Method} on {matrix}", trials)));
                    runs.AddRange(trials);
                }
            }
        }

        Report.Table(
            "All matrices together",
            ["method", "true", "reported", "reported/true", "covered", "converged", "met", "read", "time"],
            runs.GroupBy(run => run.Experiment.Method)
                .OrderBy(method => method.Key.TrimStart('`'), StringComparer.OrdinalIgnoreCase)
                .Select(method => Summary(method.Key, [.. method])));
    }

    private static IEnumerable<Calibrated> Jobs() => typeof(Calibrated).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Calibrated)) && IsChosen("CALIBRATE_JOBS", type.Name))
        .OrderBy(type => type.Name, StringComparer.Ordinal)
        .Select(type => (Calibrated)Activator.CreateInstance(type)!);

    private static bool IsChosen(string variable, string name) =>
        Environment.GetEnvironmentVariable(variable)?.Split(',')
            .Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase)) ?? true;

    private static string[] Summary(string name, (Experiment Experiment, Trial Trial)[] runs)
    {
        Trial[] trials = [.. runs.Select(run => run.Trial)];
        return
        [
            name,
            Error(Median(trials.Select(Truth))),
            Error(Median(trials.Select(Reported))),
            Report.Figure(Median(trials.Select(trial => Reported(trial) / Truth(trial)))),
            Share(trials, trial => Truth(trial) <= 2 * Reported(trial)),
            Share(trials, trial => trial.Reported.Converged),
            Share(
                [.. trials.Where(trial => trial.Reported.Converged)],
                trial => trial.TrueError <= Math.Max(trial.Reported.Tolerance, Rounding)),
            Report.Figure(Median(runs.Select(run => (double)run.Trial.Reported.EntriesRead / run.Experiment.Entries))),
            Report.Figure(Median(runs.Select(run => run.Trial.Seconds / run.Experiment.ExactSeconds))),
        ];
    }

    private static double Truth(Trial trial) => Math.Max(trial.TrueError, Rounding);

    private static double Reported(Trial trial) => Math.Max(trial.Reported.Error, Rounding);

    private static string Error(double error) => error <= Rounding ? "0" : $"{error:G2}";

    private static string Share(Trial[] trials, Func<Trial, bool> holds) =>
        trials.Length == 0 ? "" : $"{100 * trials.Count(holds) / trials.Length}%";

    private static double Median(IEnumerable<double> values) => Measure.Quantile(values, 0.5);
}
