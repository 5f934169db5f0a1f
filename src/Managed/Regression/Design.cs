using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Sketching;

namespace Sublinear.Regression;

/// <summary>
/// The matrix of a regression, weighted and centred: <c>Stored</c> less <c>Shift</c>, which is never formed.
/// </summary>
/// <param name="Stored">A matrix that does not change.</param>
/// <param name="Shift">What remains to subtract from it.</param>
/// <param name="Means">
/// All that centring takes from the original. What is left is known only to a rounding error of this.
/// </param>
internal sealed record Design(Matrix Stored, RankOne? Shift = null, RankOne? Means = null)
{
    public int Rows => Stored.Rows;

    public int Columns => Stored.Columns;

    /// <summary>Whether the shift is the very part of each column that lies along its left vector.</summary>
    private bool IsProjection { get; init; }

    public ILinearOperator Operator => Shift is null ? Stored : new ShiftedOperator(Stored, Shift);

    /// <summary>
    /// Subtracts from each column its part along <paramref name="scales"/>, the roots of the rows' weights.
    /// </summary>
    public static Design Centered(Matrix scaled, double[] scales, Job job)
    {
        (Matrix stored, RankOne shift, RankOne means) = Centering.OfEachColumn(scaled, scales, job);
        return new(stored, shift, means) { IsProjection = true };
    }

    public Design Transposed(Job job) => new(Stored.Transposed(job), Shift?.Transposed(), Means?.Transposed());

    public Design Sketched(Sketch sketch, Job job) => new(
        sketch.Apply(Stored, job),
        Shift is null ? null : Shift with { Left = sketch.Apply(DenseMatrix.OfColumn(Shift.Left), job).ToArray() },
        Means);

    /// <summary>Distinct rows, drawn by squared norm and weighted.</summary>
    public Design Sampled(int count, Job job)
    {
        var sample = RowSample.ByLength(Stored, Shift, count, job);
        return new(sample.Rows, Shift?.TakeRows(sample.Indices, sample.Scales), Means);
    }

    /// <summary>The matrix written out, as a copy unless it is stored so.</summary>
    public DenseMatrix ToDense(Job job) => TallBlocks.Block(Stored, Shift, 0, Rows, job);

    /// <summary>The diagonal of A' A. It takes a second pass unless the shift is a projection.</summary>
    public double[] SquaredColumns(Job job) => Shifted(Stored.SquaredColumns(), job);

    /// <summary>The diagonal of A' A, from that of the stored matrix.</summary>
    public double[] Shifted(double[] squares, Job job)
    {
        if (Shift is not (double[] left, double[] right))
        {
            return squares;
        }

        double length = TensorPrimitives.SumOfSquares<double>(left);
        double[] sums = Sums(Shift, job).ToArray();
        return [.. squares.Select((square, j) =>
            Math.Max(0, square - (right[j] * ((2 * sums[j]) - (length * right[j])))))];
    }

    /// <summary>A' A + lambda I.</summary>
    public DenseMatrix Gram(double lambda, Job job)
    {
        DenseMatrix gram = Stored.Gram(job);
        if (Shift is (double[] left, double[] right))
        {
            // With s = Stored' left - |left|² right / 2, the shift takes s right' + right s' from the Gram matrix.
            double length = TensorPrimitives.SumOfSquares<double>(left);
            DenseMatrix sums = Sums(Shift, job).Add(DenseMatrix.OfColumn(right), -length / 2);
            RankOne cross = new(sums.ToArray(), right);
            cross.Transposed().SubtractFrom(cross.SubtractFrom(gram, job), job);
        }

        return gram.AddToDiagonal(lambda);
    }

    /// <summary>
    /// The triangle R with R' R = A' A + lambda I, by Householder QR of one block of rows after another.
    /// </summary>
    public DenseMatrix Triangle(double lambda, Job job) => TallBlocks.Triangle(Stored, Shift, lambda, job);

    /// <summary>Stored' left, as a new matrix.</summary>
    private DenseMatrix Sums(RankOne shift, Job job) => IsProjection
        ? DenseMatrix.OfColumn(shift.Right).Copy().Scale(TensorPrimitives.SumOfSquares<double>(shift.Left))
        : Stored.TransposeTimes(DenseMatrix.OfColumn(shift.Left), job);
}
