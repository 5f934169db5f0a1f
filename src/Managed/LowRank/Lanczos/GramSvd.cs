using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>
/// The largest singular values of a tall operator A, from the eigenvectors of A' A, in the least precision that does.
/// </summary>
/// <param name="a">The operator, which is not zero.</param>
/// <param name="goal">How many values, and how exactly.</param>
/// <param name="forLeftVectors">Whether the caller wants left vectors. It may still get right ones.</param>
/// <param name="job">The job.</param>
internal sealed class GramSvd(Operand a, Goal goal, bool forLeftVectors, Job job)
{
    // Single precision resolves errors down to about this share of the largest eigenvalue.
    private const double SingleResolution = 1e-8;

    // The estimates from true residuals may exceed the iteration's own by this much before it is blamed on rounding.
    private const double Slack = 1.25;

    private int _passes;

    /// <param name="guess">Orthonormal guesses at the right vectors, or null.</param>
    public SvdSolution Solve(Lazy<DenseMatrix?>? guess) => InSingle(guess) ?? InDouble(guess);

    /// <summary>Null unless the result stands up to a check in double precision.</summary>
    private SvdSolution? InSingle(Lazy<DenseMatrix?>? guess)
    {
        double leastShare = Math.Max(RayleighRitz.LeastShare, SingleResolution / goal.Tolerance);
        BlockLanczos lanczos = new(a, goal, guess, job);
        Eigenvectors? found = leastShare > 0.01 || lanczos.IsSmall ? null : lanczos.InSingle(leastShare);
        _passes += lanczos.Passes;
        if (found is null || found.Values[goal.Rank - 1] < leastShare * found.Values[0])
        {
            return null;
        }

        RayleighRitz ritz = Project(found.Vectors);
        Shortfall shortfall = goal.Judge([.. ritz.Values, .. found.Values[goal.Rank..]], ritz.Residuals);
        return found.Converged && shortfall.Excess <= Slack
            ? Result(ritz, found with { Missing = shortfall.Missing })
            : null;
    }

    /// <summary>
    /// Squaring drowns values far below the largest. So the large ones are found first and taken out of the operator,
    /// as often as it takes.
    /// </summary>
    private SvdSolution InDouble(Lazy<DenseMatrix?>? guess)
    {
        Eigenvectors found = Stage(a, goal, guess);
        if (found.Values[goal.Rank - 1] >= RayleighRitz.LeastShare * found.Values[0])
        {
            return Result(Project(found.Vectors), found);
        }

        while (found.Vectors.Columns < goal.Rank)
        {
            Eigenvectors rest = Stage(
                a with { Operator = new DeflatedOperator(a.Operator, found.Vectors) },
                goal with { Rank = goal.Rank - found.Vectors.Columns, Locked = found.Values[0] }, null);
            found = new(
                found.Values, found.Vectors.Beside(rest.Vectors).Orthonormalize(job).Q,
                found.Converged && rest.Converged, found.Missing + rest.Missing);
        }

        // This last step never squares the matrix.
        DenseMatrix left = a.Operator.Times(found.Vectors, job).Orthonormalize(job).Q;
        DenseSvd svd = a.Operator.TransposeTimes(left, job).TallSvd(goal.Rank, job);
        return new(new(svd.Values, svd.U), _passes + 2, found.Converged, Lacking(found));
    }

    private Eigenvectors Stage(Operand rest, Goal wanted, Lazy<DenseMatrix?>? guess)
    {
        BlockLanczos lanczos = new(rest, wanted, guess, job);
        Eigenvectors found = lanczos.InDouble();
        _passes += lanczos.Passes;
        return found;
    }

    /// <summary>
    /// The iteration's estimate takes the narrowest gap, and the last step comes after it, so it is the upper end.
    /// </summary>
    private static Estimate Lacking(Eigenvectors found) => new(found.Missing / 2, found.Missing / 4);

    private RayleighRitz Project(DenseMatrix x)
    {
        _passes++;
        return forLeftVectors ? RayleighRitz.Left(a, x, job) : RayleighRitz.Right(a, x, job);
    }

    private SvdSolution Result(RayleighRitz ritz, Eigenvectors found) =>
        new(ritz.Svd, _passes, found.Converged, Lacking(found))
        {
            IsLeft = forLeftVectors,
            Following = [.. found.Values.Skip(goal.Rank).Where(value => value > 0)],
        };
}
