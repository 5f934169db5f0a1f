using Sublinear.Matrices;

namespace Sublinear.Regression.Constrained;

/// <summary>Descent along the minimizers of sketched models of ½ ‖A X - B‖², which is never allowed to rise.</summary>
internal sealed class SketchedDescent(
    Matrix a, DenseMatrix b, Constraint constraint, LeastSquaresOptions options, Job job)
{
    // Sketches are replaced unless this many full steps shrink the error by this factor.
    private const int Patience = 10;
    private const double LeastGain = 0.1;

    // A Newton system is solved to this relative residual, or for this many iterations.
    private const double NewtonForcing = 1e-3;
    private const int NewtonIterations = 50;

    // The slope along a face of the set is known only to this share of the gradient's length times the point's.
    private const double SlopeNoise = 1e-10;

    private readonly HessianSupply _hessians = new(a, options, job);
    private readonly ConstrainedModel? _model = constraint == Constraint.None ? null : new(constraint, job);
    private int _shortened;

    // The first two check the matrix and find the first residual.
    private long _passes = 2;

    public LeastSquaresResult Run()
    {
        DenseMatrix x = constraint.Project(DenseMatrix.Zeros(a.Columns, b.Columns), job);
        DenseMatrix residual = a.Times(x, job).Scale(-1).Add(b);
        List<double> history = [residual.Length()];
        int window = (int)Math.Min(int.MaxValue, Math.Ceiling(Patience / (options.StepSize ?? 1)));
        (int Step, double Error) checkpoint = (-window, double.PositiveInfinity);
        double lastError = double.PositiveInfinity;
        while (true)
        {
            _passes++;
            Hessian hessian = _hessians.Next();
            DenseMatrix downhill = a.TransposeTimes(residual, job);
            double goal = Goal(hessian, x, history[^1]);
            Proposal proposal = Propose(hessian, x, downhill, goal);
            DenseMatrix step = proposal.Point.Copy().Add(x, -1);
            double error = hessian.Length(step);
            if (error + proposal.Uncertainty <= Math.Max(goal, proposal.Rounding))
            {
                // A sketch that exaggerates a direction would hide the error along it.
                if (!_hessians.IsCallers)
                {
                    // The proposal is one step further on, which gains what the last did.
                    double left = Relative(error * Math.Min(1, error / lastError), hessian, proposal.Point);
                    return Result(
                        constraint.Project(proposal.Point, job), history, left <= options.Tolerance ? left : 0, true);
                }

                _hessians.LeaveCallers();
                checkpoint = (history.Count - window, double.PositiveInfinity);
                continue;
            }

            bool due = history.Count - window >= checkpoint.Step;
            bool stalled = due && !(error < LeastGain * checkpoint.Error);
            if (history.Count > options.MaxIterations || (stalled && _hessians.IsExact))
            {
                return Result(x, history, Relative(error, hessian, proposal.Point), false);
            }

            job.Report("Descending", Math.Log(error / history[0]) / Math.Log(options.Tolerance));
            (lastError, _passes) = (error, _passes + 1);
            DenseMatrix image = a.Times(step, job);
            double length = StepLength(Slope(downhill, step, error, proposal.Point), image.Dot(image));
            x.Add(step, length);
            history.Add(residual.Add(image, -length).Length());
            if (due)
            {
                checkpoint = stalled ? (history.Count - window, double.PositiveInfinity) : (history.Count - 1, error);
            }

            if (stalled)
            {
                _hessians.Replace();
            }
        }
    }

    private static double Relative(double error, Hessian hessian, DenseMatrix x) =>
        hessian.Length(x) is > 0 and double size ? error / size : Math.Sign(error);

    /// <summary>The caller's tolerance, and what rounding does to the fitted values and to the gradient.</summary>
    private double Goal(Hessian hessian, DenseMatrix x, double residualNorm) =>
        (options.Tolerance * hessian.Length(x))
        + (8 * Preconditioner.Epsilon
            * (x.Copy().ScaleRows(hessian.ColumnLengths).Length() + (hessian.Condition * residualNorm)));

    private Proposal Propose(Hessian hessian, DenseMatrix x, DenseMatrix downhill, double goal) =>
        _model?.Minimize(hessian, x, downhill, goal)
        ?? new((options.Method is LeastSquaresMethod.Newton
            ? NewtonStep(hessian.Whitener, downhill)
            : hessian.Solve(downhill)).Add(x));

    /// <summary>Solves A' A step = downhill as (A N)' A N y = N' downhill, which is well conditioned.</summary>
    private DenseMatrix NewtonStep(DenseMatrix n, DenseMatrix downhill)
    {
        DenseMatrix rightSide = n.TransposeTimes(downhill, job);
        double[] goals = Array.ConvertAll(rightSide.ColumnNorms(), norm => NewtonForcing * norm);
        (DenseMatrix y, int passes) = ConjugateGradients.Solve(
            z => n.TransposeTimes(a.GramTimes(n.Times(z, job), job), job), rightSide, goals, NewtonIterations, job);
        _passes += passes;
        return n.Times(y, job);
    }

    /// <summary>
    /// How fast the loss falls along the step. Near a constrained answer that is lost in the push of the constraint.
    /// But the minimizer of a model has a slope of at least its curvature, with equality along a face of the set.
    /// </summary>
    private double Slope(DenseMatrix downhill, DenseMatrix step, double modelLength, DenseMatrix point)
    {
        double slope = downhill.Dot(step);
        double curvature = modelLength * modelLength;
        bool lost = _model is not null
            && Math.Abs(slope - curvature) <= SlopeNoise * downhill.Length() * point.Length();
        return lost ? curvature : slope;
    }

    /// <summary>
    /// The loss is a parabola along the step, so both its lowest point and any divergence are known exactly.
    /// </summary>
    private double StepLength(double slope, double curvature)
    {
        double best = slope > 0 && curvature > 0 ? slope / curvature : 0;
        if (options.StepSize is double size)
        {
            _shortened += size < 2 * best ? 0 : 1;
            return size < 2 * best ? size : best;
        }

        if (_model is null)
        {
            return best;
        }

        // A step cannot go past the proposal and stay in the set, so a model that is too stiff is
        // softened for next time.
        if (best > 2 && _hessians.IsCallers)
        {
            _hessians.Rescale(1 / best);
        }

        return Math.Min(1, best);
    }

    private LeastSquaresResult Result(DenseMatrix x, List<double> history, double error, bool converged) =>
        new(x, [.. history], new(error, options.Tolerance, converged, (_passes + _hessians.Passes) * a.Stored))
        {
            ShortenedSteps = _shortened,
            ReplacedSketch = _hessians.HasReplaced,
        };
}
