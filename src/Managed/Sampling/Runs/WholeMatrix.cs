using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>A matrix behind sample-and-query access, as passes over all of it see it.</summary>
/// <param name="Stored">How many of the input's entries each pass reads.</param>
/// <param name="Copied">How many are read once, into a copy, because only queries reach them.</param>
/// <param name="Open">Makes the copies, and gives the operator: a <see cref="Matrix"/> unless it has parts.</param>
internal sealed record WholeMatrix(long Stored, long Copied, Func<Job, ILinearOperator> Open)
{
    /// <summary>The longest dimension along which passes keep blocks of vectors.</summary>
    public const long Longest = 1 << 24;

    // A dense copy of this many entries takes 512 MB.
    private const long MostCopied = 1 << 26;

    // A copy with a smaller share of nonzeros is faster in sparse form.
    private const double SparseShare = 0.25;

    /// <summary>Null if it is too large. The matrix must be the caller's, not one that a counter watches.</summary>
    public static WholeMatrix? Of(ISampleQueryMatrix a) => Math.Max(a.Rows, a.Columns) > Longest ? null : a switch
    {
        StoredMatrix stored => Of(stored.Matrix),
        DynamicMatrix dynamic => Of((Matrix)dynamic),
        DynamicMatrix.ByColumns turned => Join([turned.Transpose], parts => new TransposedOperator(parts[0])),
        MatrixCombination sum => Join(sum.Terms, sum.Over),
        Embedding embedding => Join(embedding.Parts, embedding.Over),
        _ => a.Rows * a.Columns <= MostCopied ? new(0, a.Rows * a.Columns, job => Copy(a, job)) : null,
    };

    /// <summary>How many of the input's entries this many passes read.</summary>
    public long Entries(int passes) => Copied + (passes * Stored);

    private static WholeMatrix Of(Matrix matrix) => new(matrix.Stored, 0, matrix.Freeze);

    private static WholeMatrix? Join(ISampleQueryMatrix[] parts, Func<ILinearOperator[], ILinearOperator> join)
    {
        WholeMatrix[] wholes = [.. parts.Select(Of).OfType<WholeMatrix>()];
        long copied = wholes.Sum(whole => whole.Copied);
        return wholes.Length < parts.Length || copied > MostCopied
            ? null
            : new(wholes.Sum(whole => whole.Stored), copied, job => join([.. wholes.Select(whole => whole.Open(job))]));
    }

    private static Matrix Copy(ISampleQueryMatrix a, Job job)
    {
        job.Report("Reading", 0);
        DenseMatrix copy = a.Submatrix(Access.Upto(a.Rows), Access.Upto(a.Columns), job);
        return copy.Nonzeros < SparseShare * copy.Stored ? copy.ToCsr() : copy;
    }
}
