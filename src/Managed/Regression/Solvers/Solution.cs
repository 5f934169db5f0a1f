using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>The coefficients of a <see cref="RidgeProblem"/>, and how they were reached.</summary>
/// <param name="Equations">The system that was solved. Its X changes if it is refined further.</param>
/// <param name="Preconditioner">What it was solved with.</param>
internal sealed record Solution(NormalEquations Equations, Preconditioner Preconditioner)
{
    public DenseMatrix X => Equations.X;

    public RidgeMethod Method { get; init; }

    public double ResidualNorm { get; init; } = Equations.Misfit;

    public int Iterations { get; init; }

    /// <summary>The residual of the preconditioned equations, over their right side.</summary>
    public double Residual { get; init; }

    /// <summary>The error that the result reports, as <see cref="RidgeResult.Quality"/> defines it.</summary>
    public double Error { get; init; }

    public bool Converged { get; init; }

    /// <summary>The entries read by the iteration, and by the one pass that made its preconditioner.</summary>
    public long EntriesRead { get; init; } = Equations.EntriesRead + Equations.Entries;

    /// <summary>The same solution, with an estimate of its coefficients' relative error.</summary>
    public Solution Judged(Estimate error, double tolerance) =>
        this with { Error = error.Value, Converged = Quality.Judge(error, tolerance, 0).Converged };

    public Solution AfterReading(long entries) => this with { EntriesRead = EntriesRead + entries };

    /// <summary>‖x - reference‖ / ‖reference‖, which is 1 if only the reference is zero.</summary>
    public static double Distance(DenseMatrix x, DenseMatrix reference)
    {
        (double gap, double size) = (x.Copy().Add(reference, -1).FrobeniusNorm, reference.FrobeniusNorm);
        return size > 0 ? gap / size : Math.Sign(gap);
    }
}
