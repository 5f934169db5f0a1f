using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>
/// The state of block Lanczos on a filtered G: p(G) Q = Q T + N B E', where Q has <see cref="Size"/> orthonormal
/// columns, N is the block after them, and E' picks the last block of Q.
/// </summary>
internal sealed class KrylovSpace
{
    /// <summary>The blocks that a basis must have room for beyond the capacity: N, and one to filter in.</summary>
    public const int SpareBlocks = 2;

    private readonly IBasis _basis;
    private readonly Job _job;
    private readonly DenseMatrix _projection;
    private DenseMatrix _coupling;

    // p(G) N has no part along the columns before this one.
    private int _firstCoupled;

    /// <param name="basis">Room for the vectors.</param>
    /// <param name="block">How many vectors are multiplied at a time.</param>
    /// <param name="capacity">The largest size.</param>
    /// <param name="guess">Orthonormal columns to lean the start towards, or null.</param>
    /// <param name="job">The job.</param>
    public KrylovSpace(IBasis basis, int block, int capacity, DenseMatrix? guess, Job job)
    {
        (_basis, _job, Block) = (basis, job, block);
        _projection = job.Temporary(capacity, capacity);

        // Half of the start is always noise: iteration never finds a direction that is orthogonal to its start.
        basis.FillWithNoise(..block);
        if (guess is not null)
        {
            double weight = Math.Sqrt((double)basis.Rows / Math.Max(guess.Columns, block));
            DenseMatrix mixture = DenseMatrix.Noise(guess.Columns, block, job.Random).Scale(weight);
            basis.Write(basis.Read(..block).AddProduct(guess, mixture, job), 0);
        }

        Orthogonalization start = Orthogonalization.Of(basis, 0, 0, block, job);
        _coupling = start.Coupling;
        Phantoms = new(DenseMatrix.Noise(1, block, job.Random).Times(start.Inverse, job), Filter.One, Filter.None);
    }

    public int Block { get; }

    public int Size { get; private set; }

    public int Capacity => _projection.Rows;

    public bool IsFull => Size + Block > Capacity;

    public double Epsilon => _basis.Epsilon;

    public Filter Filter { get; private set; } = Filter.None;

    public Phantoms Phantoms { get; private set; }

    private DenseMatrix T => _projection.Slice(..Size, ..Size);

    /// <summary>Takes N into Q, with a pass over the matrix for each degree of the filter.</summary>
    public void Advance()
    {
        int end = Size + Block, source = Size, left = Filter.Degree;
        foreach (double root in Filter.Roots)
        {
            int target = end + (--left % 2 * Block);
            _basis.ApplyGram(source..(source + Block), root, Filter.Unit, target);
            source = target;
        }

        Orthogonalization step = Orthogonalization.Of(_basis, _firstCoupled, end, Block, _job);
        step.Along.CopyTo(_projection.Slice(..end, Size..end));
        step.Along.Transposed(Job.Serial).CopyTo(_projection.Slice(Size..end, ..end));
        Phantoms.Advance(step.Along.Slice(_firstCoupled.., ..).Copy(), step.Inverse);
        (_firstCoupled, Size, _coupling) = (Size, end, step.Coupling);
    }

    /// <summary>
    /// Starts again with a filter, after some plain steps. They are not lost: the space holds the first block times
    /// any polynomial of their degree, so the new start is already filtered.
    /// </summary>
    public void StartFiltered(Filter filter)
    {
        Filter before = filter with { Degree = Size / Block };
        var start = DenseMatrix.Identity(Size + Block, Block);
        foreach (double root in before.Roots)
        {
            DenseMatrix inQ = start.Slice(..Size, ..).Copy();
            start.Scale(-root).Slice(..Size, ..).AddProduct(T, inQ, Job.Serial);
            start.Slice(Size.., ..).AddProduct(_coupling, inQ.Slice(^Block.., ..), Job.Serial);
            start.Scale(1 / filter.Unit);
        }

        _basis.Combine(..(Size + Block), start, 0);
        DenseMatrix inverse = Orthogonalization.Of(_basis, 0, 0, Block, _job).Inverse;
        Phantoms = new(Phantoms.Start.Times(inverse, Job.Serial), before, filter);
        (_firstCoupled, Size, Filter) = (0, 0, filter);
    }

    /// <summary>All the eigenvalues of T, and its first eigenvectors.</summary>
    public Spectrum Ritz(int count) => T.TopEigen(count, _job);

    /// <summary>‖p(G) x - θ x‖ for each Ritz pair.</summary>
    public double[] Residuals(Spectrum ritz) =>
        _coupling.Times(ritz.Vectors.Slice(^Block.., ..), Job.Serial).ColumnNorms();

    /// <summary>How many eigenvalues each Ritz value stands for: as many as it has weight in a random start.</summary>
    public double[] Multiplicities(Spectrum ritz) =>
        Array.ConvertAll(ritz.Vectors.Slice(..Block, ..).SquaredColumns(), weight => weight * _basis.Rows / Block);

    /// <summary>Shrinks Q to the Ritz vectors, which fill whole panels.</summary>
    public void Restart(Spectrum ritz)
    {
        int kept = ritz.Vectors.Columns;
        _basis.Combine(..Size, ritz.Vectors, 0);
        _basis.Combine(Size..(Size + Block), DenseMatrix.Identity(Block, Block), kept);
        Phantoms.Restart(ritz.Vectors);
        (_firstCoupled, Size) = (0, kept);
        DenseMatrix.Identity(kept, kept).ScaleColumns(ritz.Values.AsSpan(..kept)).CopyTo(T);
    }

    /// <summary>The first Ritz vectors. This ends the iteration, since they overwrite Q.</summary>
    public DenseMatrix Finish(Spectrum ritz, int count)
    {
        _basis.Combine(..Size, ritz.Vectors.Slice(.., ..count), 0);
        return _basis.Read(..count);
    }
}
