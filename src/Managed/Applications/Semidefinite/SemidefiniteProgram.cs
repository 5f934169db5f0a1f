using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;
using static System.FormattableString;

namespace Sublinear.Applications;

/// <summary>
/// Semidefinite programs over density matrices (X positive semidefinite, with trace 1), with constraints of low rank.
/// </summary>
/// <remarks>
/// The matrices are sampled once, at a cost that the dimension does not enter, and the iteration runs on their joint
/// range. By default the sample grows with 1 / tolerance². If the options set no budget and the matrices are stored, or
/// small enough to copy, passes over them take over once those are cheaper, and then decide matrices of any rank. The
/// tolerance is absolute, so the options' relative one must not be set. Both members throw
/// <see cref="ArgumentException"/> if an argument is out of range, the shapes differ, or what is read of a matrix is
/// not symmetric or not finite.
/// </remarks>
public static class SemidefiniteProgram
{
    // Any will do: naming one lets the sample start small.
    private const double RelativeTolerance = 0.5;

    /// <summary>
    /// Finds an X that meets every constraint to within the tolerance, or finds that none meets them exactly.
    /// </summary>
    /// <param name="constraints">The constraints.</param>
    /// <param name="rank">The highest rank of any one matrix.</param>
    /// <param name="tolerance">The absolute error allowed in a constraint.</param>
    /// <param name="options">The budget.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    public static SdpResult FindFeasible(
        IReadOnlyList<SdpConstraint> constraints, int rank, double tolerance, SampleQueryOptions? options = null,
        IProgress<JobProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Solve(null, constraints, rank, tolerance, options ?? new(), progress, cancellationToken);

    /// <summary>
    /// Maximizes trace(objective X) to within the tolerance, by bisection, over the X that meet the constraints.
    /// </summary>
    /// <param name="objective">A symmetric matrix of low rank.</param>
    /// <param name="constraints">The constraints, if any.</param>
    /// <param name="rank">The highest rank of any one matrix.</param>
    /// <param name="tolerance">The absolute error allowed in a constraint and in the objective.</param>
    /// <param name="options">The budget.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    public static SdpResult Maximize(
        ISampleQueryMatrix objective, IReadOnlyList<SdpConstraint> constraints, int rank, double tolerance,
        SampleQueryOptions? options = null,
        IProgress<JobProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Solve(objective, constraints, rank, tolerance, options ?? new(), progress, cancellationToken);
    }

    private static SdpResult Solve(
        ISampleQueryMatrix? objective, IReadOnlyList<SdpConstraint> constraints, int rank, double tolerance,
        SampleQueryOptions options, IProgress<JobProgress>? progress, CancellationToken cancellation)
    {
        Validate(objective, constraints, tolerance, options);
        SampleQueryRun run = new(options with { Tolerance = RelativeTolerance }, progress, cancellation);

        // The objective becomes a last constraint, trace(-C X) ≤ -value, which at first asks for nothing.
        SdpConstraint[] all = objective is null
            ? [.. constraints]
            : [.. constraints, new(new MatrixCombination([objective], [-1]), double.PositiveInfinity)];
        ISampleQueryMatrix[] matrices = Array.ConvertAll(all, constraint => constraint.Matrix);
        double[] bounds = Array.ConvertAll(all, constraint => constraint.Bound);
        RequireSymmetric(matrices, rank, run);

        SdpSolver solver = new(matrices, rank, tolerance, run);
        Verdict verdict = solver.Decide(bounds);
        if (objective is not null && verdict.Solution is { } start)
        {
            verdict = solver.Minimize(bounds, start);
        }

        SdpStatus status = solver.CanDecide ? verdict.Status : SdpStatus.Undecided;
        double? excess = verdict.Solution?.Values.Zip(bounds, (value, bound) => value - bound).Append(0).Max();
        double error = status == SdpStatus.Infeasible ? 0 : (excess + solver.Error) ?? double.NaN;
        return new(new(error, tolerance, status != SdpStatus.Undecided, run.Counter.Total))
        {
            Status = status,
            Solution = verdict.Solution?.Lift(run.Counter.Total, run.Job),
            Objective = objective is null ? null : -verdict.Solution?.Values[^1],
            StandardError = solver.Error,
            Iterations = solver.Iterations,
        };
    }

    private static void Validate(
        ISampleQueryMatrix? objective, IReadOnlyList<SdpConstraint> constraints, double tolerance,
        SampleQueryOptions options)
    {
        ArgumentNullException.ThrowIfNull(constraints);
        if (constraints.Count == 0 && objective is null)
        {
            throw new ArgumentException("There are no constraints; give at least one.", nameof(constraints));
        }

        foreach ((int i, SdpConstraint? constraint) in constraints.Index())
        {
            if (constraint?.Matrix is null || !double.IsFinite(constraint.Bound))
            {
                throw new ArgumentException(
                    Invariant($"Constraint {i} (bound {constraint?.Bound}) needs a matrix and a finite bound."),
                    nameof(constraints));
            }
        }

        RequireRange.Positive(tolerance);
        Require.That(
            options.Tolerance is null,
            $"Tolerance is {options.Tolerance}, but the tolerance is an argument here, not an option; leave it unset.",
            nameof(options));
    }

    private static void RequireSymmetric(ISampleQueryMatrix[] matrices, int rank, SampleQueryRun run)
    {
        long dimension = matrices[0].Rows;
        Skeleton.RequireRank(rank, dimension, dimension);
        foreach ((int i, ISampleQueryMatrix matrix) in matrices.Index())
        {
            Access.RequireSame(matrix.Rows, dimension, "The matrices' dimensions");
            Skeleton.RequireSymmetric(run.Counter.Watch(matrix), $"Matrix {i}", run.Job);
        }
    }
}
