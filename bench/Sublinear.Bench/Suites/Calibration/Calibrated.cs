namespace Sublinear.Bench.Suites.Calibration;

/// <summary>One seeded run of a method: what it reported, how wrong it really was, and how long it took.</summary>
internal sealed record Trial(Quality Reported, double TrueError, double Seconds);

/// <summary>A method at one setting, on one matrix whose exact answer is known.</summary>
/// <param name="Method">The row of the table that it counts in.</param>
/// <param name="Entries">How many entries the input stores.</param>
/// <param name="ExactSeconds">The time of the library's exact method.</param>
/// <param name="Run">Runs the method with a seed.</param>
internal sealed record Experiment(string Method, long Entries, double ExactSeconds, Func<long, Trial> Run);

/// <summary>The approximate methods of one job. <see cref="CalibrationSuite"/> finds each by reflection.</summary>
internal abstract class Calibrated
{
    /// <summary>The names of at least six of the <see cref="RealMatrices"/>.</summary>
    public abstract string[] Matrices { get; }

    /// <summary>Finds the exact answer for a matrix, and sets each method beside it.</summary>
    public abstract IEnumerable<Experiment> Prepare(string matrix);
}
