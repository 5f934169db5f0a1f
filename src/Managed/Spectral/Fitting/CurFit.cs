using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>Writes a decomposition in actual rows and columns of its matrix.</summary>
internal static class CurFit
{
    /// <summary>Of bases that combine rows and columns already.</summary>
    public static ImplicitCur Of(Basis left, Basis right, ReadOnlySpan<double> values, Job job)
    {
        (OuterProductSample columns, OuterProductSample rows) = (left.Rows.Sample, right.Rows.Sample);
        DenseMatrix middle =
            left.Coefficients.Copy().ScaleColumns(values).Times(right.Coefficients.Transposed(job), job);
        return new([.. columns.Indices], middle.ScaleRows(columns.Scales).ScaleColumns(rows.Scales), [.. rows.Indices]);
    }

    /// <summary>Of stored vectors: draws lines by leverage, and more of them until they span the vectors.</summary>
    public static ImplicitCur Of(ISampleQueryMatrix matrix, Decomposition model, SampleQueryRun run)
    {
        (ISampleQueryMatrix a, Job job) = (run.Counter.Watch(matrix), run.Job);
        (ImplicitCur cur, Quality quality) = run.Refine(new Plan<ImplicitCur>(Attempt)
        {
            FirstLines = Skeleton.FirstLines(model.Rank),
            MostLines = Math.Max(a.Rows, a.Columns),
        });
        return cur with { Quality = quality };

        Checked<ImplicitCur> Attempt(Effort effort)
        {
            SampledRows rows = new(a, OuterProductSample.Distinct(model.Left.Guide, effort.Lines, job));
            SampledRows columns =
                new(new TransposeView(a), OuterProductSample.Distinct(model.Right.Guide, effort.Lines, job));
            Nearest left = Nearest.To(model.Left, columns, new RowNormsView(a), job);
            Nearest right = Nearest.To(model.Right, rows, rows, job);

            // Both sides are projections, so what is kept and what is lost add up to the squared norm.
            double SquaredNorm(DenseMatrix u, DenseMatrix v) =>
                u.ScaleRows(model.Values).ScaleColumns(model.Values).Dot(v);
            double all = SquaredNorm(left.Gram, right.Gram), kept = SquaredNorm(left.KeptGram, right.KeptGram);
            Estimate lost = ErrorParts.Measured(Math.Sqrt(Math.Max(0, all - kept)));
            return new(
                Of(left.Basis, right.Basis, model.Values, job),
                new(Missed: ErrorParts.Relative(lost, Math.Sqrt(all)), Fixed: new(model.Residual, 0)));
        }
    }

    /// <summary>The combinations of some lines that are nearest to a basis, and the Gram matrices of both.</summary>
    private sealed record Nearest(Basis Basis, DenseMatrix Gram, DenseMatrix KeptGram)
    {
        // So many samples for each line leave least squares little noise to fit.
        private const int SamplesPerLine = 16;

        public static Nearest To(Basis target, SampledRows lines, ISampleQueryVector guide, Job job)
        {
            Probe wanted = target.Probe(
                SamplesPerLine * lines.Sample.Count, job, VectorCombination.Blend(target.Guide, guide));
            DenseMatrix seen =
                lines.Columns(wanted.Sample.Indices, job).Transposed(job).ScaleRows(wanted.Sample.Scales);
            DenseMatrix whitening = (wanted with { Values = seen }).Whitening(job);
            DenseMatrix along = whitening.TransposeTimes(seen.TransposeTimes(wanted.Values, job), job);
            return new(
                new(lines, whitening.Times(along, job), guide), wanted.Values.TransposeTimes(wanted.Values, job),
                along.TransposeTimes(along, job));
        }
    }
}
