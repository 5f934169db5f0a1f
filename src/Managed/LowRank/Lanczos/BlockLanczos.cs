using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>Approximate eigenvectors of G, and how they were reached.</summary>
/// <param name="Values">The Ritz values, also those past the vectors.</param>
/// <param name="Vectors">As many as <see cref="Goal.Deliverable"/> says.</param>
/// <param name="Converged">Whether the goal was met.</param>
/// <param name="Missing">The estimated sum of the values' errors.</param>
internal sealed record Eigenvectors(double[] Values, DenseMatrix Vectors, bool Converged = true, double Missing = 0);

/// <summary>The largest eigenvalues of G = A' A / ‖A‖², by thick-restart block Lanczos.</summary>
/// <remarks>
/// The block is as narrow as a cache line allows, since a narrow block needs the fewest vectors in all. It is widened
/// only for a value that is repeated more often than that.
/// </remarks>
internal sealed class BlockLanczos(Operand a, Goal goal, Lazy<DenseMatrix?>? guess, Job job)
{
    private readonly Costs _costs = new(a.Operator, goal.Rank);
    private int _block = Panels.Width;
    private bool _wasFiltered;
    private double _fractionDone;

    /// <summary>How many passes over the matrix have been made.</summary>
    public int Passes { get; private set; }

    /// <summary>Whether the iteration would fill so much of the space that factoring G whole is cheaper.</summary>
    public bool IsSmall => a.Operator.Columns <= Math.Max((2.5 * goal.Rank) + 160, goal.Rank + (8 * _block));

    /// <summary>Null if the last wanted value turns out to be below this share of the first.</summary>
    public Eigenvectors? InSingle(double leastShare)
    {
        Eigenvectors? With(int degree) =>
            Solve(room => new SingleBasis(a, room, job), (4 * goal.Rank) + 192, degree, leastShare);

        return With(_costs.BestDegree) ?? (_wasFiltered ? With(1) : null);
    }

    public Eigenvectors InDouble() =>
        Solve(room => new DoubleBasis(a, room, job), (2 * goal.Rank) + 96, 1, double.NegativeInfinity)!;

    private Eigenvectors? Solve(Func<int, IBasis> allocate, int wantedCapacity, int mostDegree, double leastShare)
    {
        while (!IsSmall)
        {
            int block = _block;
            int capacity = Panels.Whole(
                Math.Min(Math.Max(wantedCapacity, goal.Rank + (5 * block)), a.Operator.Columns - (3 * block)));
            using IBasis basis = allocate(capacity + (KrylovSpace.SpareBlocks * block));

            // A guess would bias the pilot's picture of the spectrum.
            KrylovSpace space = new(basis, block, capacity, mostDegree == 1 ? guess?.Value : null, job);
            if (mostDegree > 1)
            {
                ChooseFilter(space, mostDegree, leastShare);
            }

            Eigenvectors? found = Iterate(space, leastShare);
            if (block == _block)
            {
                return found;
            }
        }

        Passes++;
        Spectrum all = a.Gram(job).TopEigen(goal.Rank, job);
        job.Report("Refining", 1);
        return new(all.Values, all.Vectors.Slice(.., ..goal.Deliverable(all.Values)).Copy());
    }

    private void ChooseFilter(KrylovSpace space, int mostDegree, double leastShare)
    {
        Advance(space, Costs.PilotSteps);
        Filter filter = Filter.Plan(space, goal.Rank, mostDegree, leastShare);
        if (filter != Filter.None)
        {
            space.StartFiltered(filter);
            _wasFiltered = true;
        }
    }

    private void Advance(KrylovSpace space, int steps)
    {
        for (; steps > 0 && !space.IsFull; steps--, Passes += space.Filter.Degree)
        {
            space.Advance();
            job.Report("Refining", _fractionDone);
        }
    }

    /// <summary>
    /// Null if the block had to be widened, or if this precision or this filter cannot reach the goal.
    /// </summary>
    private Eigenvectors? Iterate(KrylovSpace space, double leastShare)
    {
        Filter filter = space.Filter;
        int rank = goal.Rank, mostPasses = Passes + 1000 + (4 * rank);
        int kept = Panels.Whole(rank + Math.Max(_block, (space.Capacity - rank) / 4));
        for (int steps = (rank + (rank / 2 / filter.Degree) + (2 * _block) - 1 - space.Size) / _block; ;)
        {
            Advance(space, steps);
            Spectrum ritz = space.Ritz(space.IsFull ? kept : rank);
            double[] residuals = space.Residuals(ritz), values = Array.ConvertAll(ritz.Values, filter.Inverse);
            if (goal.IsSaturated(ritz.Values, _block, space.Epsilon))
            {
                _block = Math.Min(4 * _block, Panels.Whole(rank));
                return null;
            }

            bool damped = filter != Filter.None && values[rank - 1] <= filter.Cutoff;
            if (ritz.Values[rank - 1] + residuals[rank - 1] < leastShare * ritz.Values[0] || (damped && space.IsFull))
            {
                return null;
            }

            Shortfall shortfall = goal.Judge(values, filter.Unfiltered(residuals, ritz.Values));
            _fractionDone = Math.Max(_fractionDone, 1 - ((double)shortfall.Unmet / rank));
            bool converged = shortfall.Excess <= 1 && !damped && MissedNothing(space, values);
            if (converged || Passes >= mostPasses)
            {
                return new(values, space.Finish(ritz, goal.Deliverable(values)), converged, shortfall.Missing);
            }

            steps = _costs.StepsToNextCheck(space.Size, shortfall.Unmet, _block, filter.Degree);
            if (space.IsFull)
            {
                space.Restart(ritz);
            }
        }
    }

    /// <summary>A missed eigenvalue is likeliest at the edge, or hidden among the found ones.</summary>
    private bool MissedNothing(KrylovSpace space, double[] values)
    {
        double edge = goal.Edge(values);
        double[] places = [.. values.TakeWhile(value => value > edge), edge];
        double[] lengths = Array.ConvertAll(places, place => goal.PhantomLength(place, values));
        return space.Phantoms.Outgrow(places, lengths, job);
    }
}
