using Sublinear.Matrices;
using Sublinear.Sketching;

namespace Sublinear.Regression.Constrained;

/// <summary>
/// Gives each step its Hessian: from the caller's sketches while they work, then from random ones, which double in size
/// until they are the matrix itself. So there is always one that works.
/// </summary>
internal sealed class HessianSupply(Matrix a, LeastSquaresOptions options, Job job)
{
    private const int RowsPerColumn = 20;

    // Fewer rows than this for each column distort too much to be a judge of convergence.
    private const int FewestRowsPerColumn = 4;

    private readonly bool _renews = options.Method is LeastSquaresMethod.HessianSketch;
    private readonly Dictionary<int, Hessian> _kept = [];
    private long _rows = Math.Max(
        options.Rows ?? ((long)RowsPerColumn * a.Columns), (long)FewestRowsPerColumn * a.Columns);
    private int _turn;

    /// <summary>Whether the caller's sketches are in use.</summary>
    public bool IsCallers { get; private set; } = options.Sketches.Count > 0;

    public bool IsExact => !IsCallers && _rows >= a.Rows;

    public bool HasReplaced { get; private set; }

    /// <summary>How many passes over the matrix the Hessians have taken.</summary>
    public int Passes { get; private set; }

    public Hessian Next()
    {
        _turn = IsCallers && _renews && _kept.Count > 0 ? (_turn + 1) % options.Sketches.Count : 0;
        if (_kept.TryGetValue(_turn, out Hessian? kept) && (IsCallers || IsExact || !_renews))
        {
            return kept;
        }

        Passes++;
        Sketch? sketch =
            IsCallers ? options.Sketches[_turn] : IsExact ? null : Sketch.Oblivious(_rows, a.Rows, job.Random);
        var hessian = Hessian.Of(sketch?.Apply(a, job) ?? a, job);
        if (IsExact || hessian.Covers(a))
        {
            return _kept[_turn] = hessian;
        }

        Replace();
        return Next();
    }

    /// <summary>Multiplies the last Hessian, for when it is used again.</summary>
    public void Rescale(double factor) => _kept[_turn] = _kept[_turn].Times(factor);

    /// <summary>Goes on with random sketches.</summary>
    public void LeaveCallers()
    {
        IsCallers = false;
        _kept.Clear();
    }

    /// <summary>Gives up on the sketches in use.</summary>
    public void Replace()
    {
        _rows *= IsCallers ? 1 : 2;
        HasReplaced = true;
        LeaveCallers();
    }
}
