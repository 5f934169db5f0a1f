using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Sketching;

namespace Sublinear.Regression;

/// <summary>The matrix left right'.</summary>
internal sealed record RankOne(double[] Left, double[] Right)
{
    public RankOne Transposed() => new(Right, Left);

    public double[] SquaredColumns()
    {
        double length = TensorPrimitives.SumOfSquares<double>(Left);
        return Array.ConvertAll(Right, entry => length * entry * entry);
    }

    /// <summary>a -= left right'.</summary>
    public DenseMatrix SubtractFrom(DenseMatrix a, Job job) =>
        a.AddProduct(DenseMatrix.OfColumn(Left), DenseMatrix.OfRow(Right).Copy().Scale(-1), job);
}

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
    // Subtracting a mean late costs the digits by which it exceeds the spread: here at most two.
    private const double SafeShareOfMean = 1 - 1e-4;
    private const int SpreadRows = 256;

    public int Rows => Stored.Rows;

    public int Columns => Stored.Columns;

    /// <summary>Whether the shift is the very part of each column that lies along its left vector.</summary>
    private bool IsProjection { get; init; }

    public ILinearOperator Operator => Shift is null ? Stored : new ShiftedOperator(Stored, Shift.Left, Shift.Right);

    /// <summary>
    /// Subtracts from each column its part along <paramref name="scales"/>, the roots of the rows' weights.
    /// </summary>
    public static Design Centered(Matrix scaled, double[] scales, Job job)
    {
        RankOne means = new(scales, scaled.MeansAlong(scales, job));
        if (!AnyMeanDwarfsSpread(scaled, scales, job))
        {
            return new(scaled, means, means) { IsProjection = true };
        }

        Matrix stored = Centering.SubtractFromFullColumns(scaled, scales, means.Right, job);
        return new(stored, new(scales, stored.MeansAlong(scales, job)), means) { IsProjection = true };
    }

    public Design Transposed(Job job) => new(Stored.Transposed(job), Shift?.Transposed(), Means?.Transposed());

    public Design Sketched(Sketch sketch, Job job) => new(
        sketch.Apply(Stored, job),
        Shift is null ? null : Shift with { Left = sketch.Apply(DenseMatrix.OfColumn(Shift.Left), job).ToArray() },
        Means);

    /// <summary>Distinct rows, drawn by squared norm and weighted.</summary>
    public Design Sampled(int count, Job job)
    {
        double[] weights = Shift is null
            ? Norms.SquaredRows(Stored, job)
            : ShiftedOperator.SquaredRows(Stored, Shift.Left, Shift.Right, job);
        using IRowSource source = RowSource.Weighted(Stored, weights);
        var sample = RowSample.Distinct(source, count, job);
        RankOne? shift = Shift is null
            ? null
            : Shift with { Left = [.. sample.Indices.Zip(sample.Scales, (row, scale) => scale * Shift.Left[row])] };
        return new(sample.Rows, shift, Means);
    }

    /// <summary>The matrix written out, as a copy unless it is stored so.</summary>
    public DenseMatrix ToDense(Job job) => Block(0, Rows, job);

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

        for (int j = 0; j < Columns; j++)
        {
            gram.WritableRow(j)[j] += lambda;
        }

        return gram;
    }

    /// <summary>
    /// The triangle R with R' R = A' A + lambda I, by Householder QR of one block of rows after another.
    /// </summary>
    public DenseMatrix Triangle(double lambda, Job job) =>
        TallBlocks.Triangle(Rows, Columns, lambda, (first, count) => Block(first, count, job), job);

    /// <summary>Stored' left, as a new matrix.</summary>
    private DenseMatrix Sums(RankOne shift, Job job) => IsProjection
        ? DenseMatrix.OfColumn(shift.Right).Copy().Scale(TensorPrimitives.SumOfSquares<double>(shift.Left))
        : Stored.TransposeTimes(DenseMatrix.OfColumn(shift.Left), job);

    private DenseMatrix Block(int first, int count, Job job)
    {
        Range rows = first..(first + count);
        if (Shift is null && Stored is DenseMatrix dense)
        {
            return dense.Slice(rows, ..);
        }

        DenseMatrix copy = Stored.TakeRows([.. Enumerable.Range(first, count)], null, job).ToDense();
        return Shift is null ? copy : (Shift with { Left = Shift.Left[rows] }).SubtractFrom(copy, job);
    }

    // Evenly spaced rows are enough: a false alarm costs only a copy.
    private static bool AnyMeanDwarfsSpread(Matrix a, double[] scales, Job job)
    {
        int count = Math.Min(a.Rows, SpreadRows);
        int[] rows = [.. Enumerable.Range(0, count).Select(t => (int)((long)a.Rows * t / count))];
        Matrix some = a.TakeRows(rows, null, job);
        double[] left = Array.ConvertAll(rows, row => scales[row]);
        return new RankOne(left, some.MeansAlong(left, job)).SquaredColumns()
            .Zip(some.SquaredColumns())
            .Any(squares => squares.First > SafeShareOfMean * squares.Second);
    }
}
