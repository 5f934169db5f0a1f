using Sublinear.Matrices;
using Sublinear.Sketching;

namespace Sublinear.LowRank;

/// <summary>
/// X = A R' Z S A, with the Z of a given rank that minimizes ‖V (X - A) W'‖ for random sketches V and W.
/// </summary>
internal static class TwoSidedSketch
{
    // V and W are this many times the size of R and S, as in the paper's experiments.
    private const int Oversampling = 5;

    // A direction that V or W shrinks this much cannot be recovered.
    private const double Lost = 1e-6;

    /// <summary>The SVD of X. Of A it needs only S A, A R' and V A W'.</summary>
    public static DenseSvd Factor(ILinearOperator a, Sketch s, Sketch r, int rank, Job job)
    {
        job.Report("Sketching", 0);
        DenseMatrix rowSpace = SketchedSvd.Basis(a.SketchRows(s, job).Transposed(job), job);
        job.Report("Sketching", 1 / 3.0);
        DenseMatrix columnSpace = SketchedSvd.Basis(a.SketchColumns(r, job), job);
        job.Report("Sketching", 2 / 3.0);
        var v = Sketch.Oblivious((long)Oversampling * r.Rows, a.Rows, job.Random);
        var w = Sketch.Oblivious((long)Oversampling * s.Rows, a.Columns, job.Random);
        DenseMatrix g = w.ApplyRight(a.SketchRows(v, job), job);

        DenseSvd c = v.Apply(columnSpace, job).Svd(job);
        DenseSvd d = w.Apply(rowSpace, job).Svd(job);
        DenseSvd fit = Leading(c.U.TransposeTimes(g.Times(d.U, job), job).Svd(job), rank);
        DenseMatrix left = Undo(c, fit.U.ScaleColumns(fit.Values), job);
        DenseSvd core = Leading(left.Times(Undo(d, fit.V, job).Transposed(job), job).Svd(job), rank);
        return new(columnSpace.Times(core.U, job), core.Values, rowSpace.Times(core.V, job));
    }

    private static DenseSvd Leading(DenseSvd svd, int rank) =>
        new(svd.U.Slice(.., ..rank), svd.Values[..rank], svd.V.Slice(.., ..rank));

    /// <summary>The coordinates, in a basis, of what has the coordinates x in the left vectors of its sketch.</summary>
    private static DenseMatrix Undo(DenseSvd sketched, DenseMatrix x, Job job) =>
        sketched.V.Times(x.ScaleRows(Array.ConvertAll(sketched.Values, value => value > Lost ? 1 / value : 0)), job);
}
