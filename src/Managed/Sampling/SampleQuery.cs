using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>
/// Arithmetic on vectors and matrices that are sampled and queried, at a cost that no dimension enters.
/// </summary>
/// <remarks>
/// Every member throws <see cref="ArgumentException"/> if shapes do not fit, an option is out of range, or an entry
/// that it reads is not finite.
/// </remarks>
public static partial class SampleQuery
{
    // Rejection gives up if, after this many trials, it expects to need more than a tenth of them for each draw.
    private const int PatientTrials = 100_000;

    /// <summary>Gives access to a copy of a vector, in O(length).</summary>
    public static ISampleQueryVector Of(ReadOnlySpan<double> vector) => new StoredVector(vector.ToArray());

    /// <summary>
    /// Gives access to a stored matrix. A dynamic matrix is its own. Any other takes one pass and is not copied, unless
    /// its transpose is sampled. To keep results while a dynamic matrix is updated, pass its CSR copy.
    /// </summary>
    public static ISampleQueryMatrix Of(Matrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return matrix as ISampleQueryMatrix ?? new StoredMatrix(matrix);
    }

    /// <summary>A row of a matrix, not copied.</summary>
    public static ISampleQueryVector Row(ISampleQueryMatrix matrix, long row)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        RequireRange.Index(row, matrix.Rows, nameof(row));
        return new RowView(matrix, row);
    }

    /// <summary>
    /// The sum of <c>coefficients[t]</c> times <c>terms[t]</c>, never formed. An entry reads one of each term.
    /// </summary>
    public static ISampleQueryVector Combine(
        IEnumerable<ISampleQueryVector> terms, ReadOnlySpan<double> coefficients) =>
        new VectorCombination(Listed(terms), coefficients);

    /// <summary>
    /// The sum of <c>coefficients[t]</c> times <c>terms[t]</c>, never formed. An entry reads one of each term.
    /// </summary>
    public static ISampleQueryMatrix Combine(
        IEnumerable<ISampleQueryMatrix> terms, ReadOnlySpan<double> coefficients) =>
        new MatrixCombination(Listed(terms), coefficients.ToArray());

    /// <summary>Approximates A B by a sample of its outer products, which is unbiased and is never formed.</summary>
    /// <param name="a">A, which must have a <see cref="ISampleQueryMatrix.Transpose"/>.</param>
    /// <param name="b">B.</param>
    /// <param name="options">
    /// The samples are outer products, and an entry of the result reads two for each. By default they start at 1,024
    /// and grow, up to the whole inner dimension, until the error in the Frobenius norm is within the tolerance.
    /// </param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    public static ImplicitProduct Multiply(
        ISampleQueryMatrix a, ISampleQueryMatrix b, SampleQueryOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        Access.RequireSame(b.Rows, a.Columns, "The inner dimensions");
        ISampleQueryMatrix columns = a.Transpose
            ?? throw new ArgumentException("The left factor has no Transpose to sample.", nameof(a));
        return SampledProduct.Of(columns, b, new(options ?? new(), null, cancellationToken));
    }

    /// <summary>Draws indices independently, in proportion to the squared entries, by rejection.</summary>
    /// <remarks>
    /// A draw takes TotalWeight / ‖vector‖² trials on average, and a trial reads one entry. The norm can be estimated
    /// even where terms cancel too nearly to draw.
    /// </remarks>
    /// <exception cref="InvalidOperationException">
    /// The vector is zero, or its terms cancel so nearly that fewer than one trial in 10,000 succeeds.
    /// </exception>
    public static void Draw(
        this ISampleQueryVector vector, RandomSource random, Span<long> indices,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(vector);
        ArgumentNullException.ThrowIfNull(random);
        double total = Access.Workable(vector.TotalWeight);
        (long trials, double expected) = (0, 0);
        for (int batch = 32; !indices.IsEmpty; batch = Math.Min(2 * batch, 4096))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (total == 0 || (trials >= PatientTrials && expected * (PatientTrials / 10) < trials))
            {
                throw new InvalidOperationException(total == 0
                    ? "The vector is zero, so there is nothing to draw."
                    : FormattableString.Invariant(
                        $"A trial succeeds with a chance of {expected / trials:G2}: the vector's terms cancel."));
            }

            long[] proposed = new long[batch];
            double[] uniforms = new double[batch];
            vector.Propose(random, proposed);
            random.FillUniform(uniforms);
            (double[] values, double[] weights) = vector.Entries(proposed, weigh: true, Job.Serial);
            for (int t = 0; t < batch && !indices.IsEmpty; t++, trials++)
            {
                double acceptance = values[t] * values[t] / total / Access.Chance(weights[t], total);
                expected += acceptance;
                if (uniforms[t] < acceptance)
                {
                    indices[0] = proposed[t];
                    indices = indices[1..];
                }
            }
        }
    }

    private static T[] Listed<T>(IEnumerable<T> terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        return [.. terms.Select(term => term ?? throw new ArgumentException("A term is null.", nameof(terms)))];
    }
}
