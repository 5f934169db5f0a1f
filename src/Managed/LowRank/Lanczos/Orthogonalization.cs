using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>
/// W = Q Along + N Coupling, where Q is the basis before the block W, and the new block N is orthonormal and
/// orthogonal to Q. Where W has nothing new, N is random.
/// </summary>
/// <param name="Along">The coefficients of W in Q.</param>
/// <param name="Coupling">The coefficients of W in N.</param>
/// <param name="Inverse">The inverse of the coupling.</param>
internal sealed record Orthogonalization(DenseMatrix Along, DenseMatrix Coupling, DenseMatrix Inverse)
{
    // A pass loses orthogonality with the squared length of the block over that of its weakest new direction.
    private const double SafeInOnePass = 256;
    private const int MostPasses = 12;

    /// <summary>Replaces W by N. Nearly all of Along lies from row <paramref name="local"/> on.</summary>
    public static Orthogonalization Of(IBasis basis, int local, int first, int width, Job job)
    {
        Range block = first..(first + width);
        var identity = DenseMatrix.Identity(width, width);
        Orthogonalization result = new(DenseMatrix.Zeros(first, width), identity, identity);

        // The large part goes first and cheaply, so that one pass over the whole basis is enough.
        if (local < first)
        {
            DenseMatrix near = basis.Inner(local..first, block);
            near.CopyTo(result.Along.Slice(local.., ..));
            basis.Combine(local..block.End, Subtracting(near, identity), first);
        }

        for (int pass = 0; pass < MostPasses; pass++)
        {
            DenseMatrix inner = basis.Inner(..block.End, block);
            DenseMatrix along = inner.Slice(..first, ..), gram = inner.Slice(first.., ..);
            Spectrum fresh = along.Gram(Job.Serial).Scale(-1).Add(gram).TopEigen(width, Job.Serial);

            // A direction too weak to be measured is stretched as far as is safe, and measured in the next pass.
            double largest = Math.Max(fresh.Values[0], gram.Diagonal().Max());
            double floor = Math.Max(16 * basis.Epsilon * largest, Math.Pow(basis.Epsilon, 4));
            double[] lengths = Array.ConvertAll(fresh.Values, value => Math.Sqrt(Math.Max(value, floor)));
            DenseMatrix whiten = fresh.Vectors.Copy().ScaleColumns(Array.ConvertAll(lengths, length => 1 / length));
            basis.Combine(..block.End, Subtracting(along, whiten), first);
            result = result.Then(along, fresh.Vectors.Transposed(Job.Serial).ScaleRows(lengths), whiten);
            if (fresh.Values[^1] >= Math.Max(floor, largest / SafeInOnePass))
            {
                return result;
            }

            result.Refill(basis, block, fresh.Values.Count(value => value >= floor), job);
        }

        throw new ArithmeticException("The iteration's vectors could not be kept orthogonal; rescale the input.");
    }

    /// <summary>The coefficients that turn [Q W] into (W - Q along) right.</summary>
    private static DenseMatrix Subtracting(DenseMatrix along, DenseMatrix right)
    {
        var both = DenseMatrix.Uninitialized(along.Rows + right.Rows, right.Columns);
        Products.Multiply(along, right.Copy().Scale(-1), both.Slice(..along.Rows, ..), Job.Serial);
        right.CopyTo(both.Slice(along.Rows.., ..));
        return both;
    }

    private Orthogonalization Then(DenseMatrix along, DenseMatrix coupling, DenseMatrix inverse) => new(
        Along.AddProduct(along, Coupling, Job.Serial), coupling.Times(Coupling, Job.Serial),
        Inverse.Times(inverse, Job.Serial));

    /// <summary>Adds noise to the unmeasured columns, once all that they hold of W is rounding error.</summary>
    private void Refill(IBasis basis, Range block, int measured, Job job)
    {
        double rounding = (basis.Epsilon * (Along.Length() + Coupling.Length())) + Math.Pow(basis.Epsilon, 3);
        if (measured < Coupling.Rows && Coupling.Slice(measured.., ..).Length() <= rounding)
        {
            DenseMatrix columns = basis.Read(block), empty = columns.Slice(.., measured..);
            empty.Add(DenseMatrix.Noise(empty.Rows, empty.Columns, job.Random), Math.Sqrt(12.0 / empty.Rows));
            basis.Write(columns, block.Start.Value);
        }
    }
}
