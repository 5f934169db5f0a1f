using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>The evolution of a quantum state under a Hamiltonian of low rank.</summary>
public static class HamiltonianSimulation
{
    /// <summary>Estimates exp(i H t) ψ.</summary>
    /// <remarks>
    /// Schrödinger's exp(-i H t) ψ is that of the negated time. An attempt reads about 2 × rows × samples entries of H,
    /// and the attempts grow until the tolerance is met, or give way to passes over H. The error is against the
    /// evolution under all of H, and grows in proportion to ‖H‖ |t|. The part of ψ that the rank leaves out does not
    /// evolve, and counts in the error.
    /// </remarks>
    /// <param name="hamiltonian">H, which must be Hermitian, and should be near a matrix of this rank.</param>
    /// <param name="state">ψ, of any norm.</param>
    /// <param name="time">t.</param>
    /// <param name="rank">The most eigenvalues of H to use.</param>
    /// <param name="options">
    /// The budget, in rows and indices of the real embedding, which has two for each complex one.
    /// </param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <returns>
    /// The embedding of the state, which <see cref="ComplexQueryVector.FromEmbedding"/> makes complex.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, the shapes do not fit, a sample of H is not Hermitian, or an entry that
    /// is read is not finite.
    /// </exception>
    public static ImplicitVector Evolve(
        ComplexQueryMatrix hamiltonian, ComplexQueryVector state, double time, int rank,
        SampleQueryOptions? options = null,
        IProgress<JobProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        ArgumentNullException.ThrowIfNull(state);
        (ISampleQueryMatrix h, ISampleQueryVector psi) = (hamiltonian.Embed(), state.Embed());
        Access.RequireSame(h.Columns / 2, h.Rows / 2, "The Hamiltonian's numbers of rows and columns");
        Access.RequireSame(psi.Length / 2, h.Rows / 2, "The dimensions of the Hamiltonian and the state");
        Skeleton.RequireRank(rank, h.Rows / 2, h.Columns / 2);
        RequireRange.That(double.IsFinite(time), $"The time is {time}; it must be finite.", nameof(time));
        // exp(i H t) ψ = cos(H t) ψ + sin(H t) (i ψ), and the cosine is the identity plus a matrix of low rank.
        SampleQueryRun run = new(options ?? new(), progress, cancellationToken);
        Term cosine = new(energy => Math.Cos(energy * time) - 1, run.Counter.Watch(psi));
        Term sine = new(energy => Math.Sin(energy * time), run.Counter.Watch(state.EmbedTimesI()));
        return new Decomposer(h, 2 * rank, symmetric: true, run).RefineVector(cosine.Vector, fit =>
        {
            Image image = new SpectralMap(fit.Model, Side.Left, Side.Left, Shift: 1)
                .Apply([cosine, sine], fit.Samples, fit.View, run.Job);
            Estimate still = Unevolved(fit.View, cosine.Vector, time, run);
            return image with { Model = image.Model with { Fixed = ErrorParts.Sum(image.Model.Fixed, still) } };
        });
    }

    /// <summary>
    /// How far the part r of the state beyond the rank should have moved: by |t| ‖H r‖ at first, and by about √2 ‖r‖
    /// once its phases are scattered.
    /// </summary>
    private static Estimate Unevolved(MatrixView view, ISampleQueryVector state, double time, SampleQueryRun run)
    {
        DenseMatrix seen = view.Restrict(state, Side.Left, run.Job);
        (double length, double speed) = view.Beyond(seen, run.Job);
        run.Counter.Add(view.EntriesPerProduct);
        return ErrorParts.Relative(
            ErrorParts.Measured(Math.Min(Math.Abs(time) * speed, Math.Sqrt(2) * length)), seen.Length());
    }
}
