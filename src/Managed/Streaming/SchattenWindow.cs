using System.Buffers;
using Sublinear.Matrices;
using static System.FormattableString;

namespace Sublinear.Streaming;

/// <summary>The Schatten p-norm (Σ σ^p)^(1/p) of the last rows of a stream, without keeping them all.</summary>
/// <remarks>
/// It keeps the rows for as long as that is smaller, and then a number of summaries that grows with the logarithm of
/// the window. The answer is always within the tolerance, or for a sketch at least 95 times in 100. One thread may use
/// an instance at a time.
/// </remarks>
public sealed class SchattenWindow
{
    private const int LargestSketchedP = 64;

    // A sketch's standard deviation is this share of the tolerance, and the histogram gets half of the tolerance.
    private const double SketchShare = 0.2;

    // Below this norm, squares have lost their digits.
    private const double SmallestNorm = 1e-140;

    private readonly BucketHistogram _histogram;
    private readonly long _window;
    private readonly int _width;
    private readonly double _tolerance;
    private long _entries;
    private Estimate? _norm;
    private long _lastNonzeroRow = long.MinValue;

    /// <summary>Starts an empty stream.</summary>
    /// <param name="p">
    /// Which norm: 1 is the nuclear norm, 2 is the Frobenius norm, and a large p is near the spectral norm.
    /// </param>
    /// <param name="window">How many of the last rows count.</param>
    /// <param name="options">The tolerance and the method.</param>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, or the method does not compute this norm.
    /// </exception>
    public SchattenWindow(double p, long window, SchattenOptions? options = null)
    {
        options ??= new();
        Smoothness.Validate(p, window, options.Tolerance);
        (_window, _tolerance) = (window, options.Tolerance);
        _width = options.Columns ?? int.MaxValue;
        ArgumentOutOfRangeException.ThrowIfNegative(_width, nameof(options.Columns));
        Method = options.Method is SchattenMethod.Auto ? Choose(p, _width, options.Tolerance) : options.Method;

        double deviation = SketchShare * options.Tolerance;
        LinearEstimator estimator = Method switch
        {
            _ when Refusal(Method, p) is { } refusal => throw new ArgumentException(refusal, nameof(options)),
            SchattenMethod.Gram => new GramEstimator(p),
            SchattenMethod.Frobenius => new FrobeniusEstimator(),
            _ when p == 4 => new TensorSketch(deviation, new(options.Seed)),
            _ => new CycleSketch((int)p, Math.Clamp(_width, 1, window), deviation, options.Seed),
        };
        _histogram = new(
            estimator,
            Smoothness.Within(p, Method is SchattenMethod.Sketch ? options.Tolerance / 2 : options.Tolerance), window);
    }

    /// <summary>The method in use, which is never <see cref="SchattenMethod.Auto"/>.</summary>
    public SchattenMethod Method { get; }

    /// <summary>How many rows have been added.</summary>
    public long Rows => _histogram.Rows;

    /// <summary>
    /// The bytes in the arrays that the window holds now. They are never more than twice those of its rows, counted as
    /// 8 for each nonzero and 4 for each row.
    /// </summary>
    public long MemoryBytes => _histogram.MemoryBytes;

    /// <summary>
    /// How good <see cref="Norm"/> is now. The error is relative. It counts a sketch's noise, and the doubt about how
    /// much of the oldest summary has left the window. It takes up to twice the time of the norm.
    /// </summary>
    /// <inheritdoc cref="Norm" path="/exception"/>
    public Quality Quality
    {
        get
        {
            (double norm, double noise) = Measure();
            double error = norm == 0 ? 0 : double.Hypot(noise, _histogram.ExpiryError(norm)) / norm;
            return new(error, _tolerance, error + (norm == 0 ? 0 : noise / norm) <= _tolerance, _entries);
        }
    }

    /// <summary>Adds a dense row. A short one stands for one that ends in zeros.</summary>
    /// <remarks>Most calls only copy the row. Now and then one summarizes a batch.</remarks>
    /// <exception cref="ArgumentException">
    /// The row is too long, or a value is not finite or beyond 1e140. Nothing was added.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">
    /// The summaries would not fit in memory. Nothing was added.
    /// </exception>
    public void Add(ReadOnlySpan<double> row)
    {
        int[] columns = ArrayPool<int>.Shared.Rent(row.Length);
        for (int column = 0; column < row.Length; column++)
        {
            columns[column] = column;
        }

        Add(columns.AsSpan(0, row.Length), row);
        ArrayPool<int>.Shared.Return(columns);
    }

    /// <summary>Adds a sparse row, as its entries' columns, in any order, and values.</summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ, a column is out of range or repeats, or a value is not finite or beyond
    /// 1e140. Nothing was added.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">
    /// The summaries would not fit in memory. Nothing was added.
    /// </exception>
    public void Add(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        RowChecks.RequireEntries(Rows, columns, values, _width);
        _histogram.Add(columns, values);
        (_entries, _norm) = (_entries + values.Length, null);
        _lastNonzeroRow = values.ContainsAnyExcept(0.0) ? Rows - 1 : _lastNonzeroRow;
    }

    /// <summary>Adds the rows of a matrix, in order. If one is refused, those before it stay added.</summary>
    /// <exception cref="ArgumentException">A row is too long, or a value is not finite or beyond 1e140.</exception>
    /// <exception cref="InsufficientMemoryException">The summaries would not fit in memory.</exception>
    public void AddRows(Matrix rows, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rows);
        rows = rows.Freeze(new(null, null, cancellationToken));
        if (rows is CsrMatrix sparse)
        {
            AddSparse(sparse, cancellationToken);
            return;
        }

        for (int row = 0; row < rows.Rows; row++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Add(rows.ToDense().Row(row));
        }
    }

    /// <summary>The norm of the window, which is all rows so far until there are enough. It is 0 for none.</summary>
    /// <remarks>It evaluates one summary: for the Gram matrix, that takes time in the cube of the row length.</remarks>
    /// <exception cref="ArithmeticException">
    /// The rows are too small to square, or p is so small that the norm overflows.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The Gram matrix would not fit in memory.</exception>
    public double Norm() => Measure().Value;

    /// <summary>
    /// Formats it as "Schatten window by Gram: 1,200 rows added, 9,600 bytes held". It computes nothing.
    /// </summary>
    public override string ToString() =>
        Invariant($"Schatten window by {Method}: {Rows:N0} rows added, {MemoryBytes:N0} bytes held");

    /// <summary>Why a method cannot compute a norm, or null if it can.</summary>
    internal static string? Refusal(SchattenMethod method, double p) => method switch
    {
        SchattenMethod.Auto or SchattenMethod.Gram => null,
        SchattenMethod.Frobenius => p == 2 ? null : Invariant($"p is {p}, and the Frobenius method is only for p = 2."),
        SchattenMethod.Sketch => HasSketch(p)
            ? null
            : Invariant($"p is {p}; there is a sketch only for even p from 4 to {LargestSketchedP}."),
        _ => $"The method {method} is unknown; use Auto, Frobenius, Gram or Sketch.",
    };

    private void AddSparse(CsrMatrix rows, CancellationToken cancellation)
    {
        ReadOnlySpan<long> offsets = rows.Offsets.Span;
        ReadOnlySpan<int> columns = rows.Indices.Span;
        ReadOnlySpan<double> values = rows.Values.Span;
        for (int row = 0; row < rows.Rows; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            (int start, int end) = ((int)offsets[row], (int)offsets[row + 1]);
            Add(columns[start..end], values[start..end]);
        }
    }

    private Estimate Measure() => (_norm ??= _histogram.Norm()) switch
    {
        { Value: < SmallestNorm } when _lastNonzeroRow >= Rows - _window =>
            throw new ArithmeticException("The rows in the window are too small to be squared safely; rescale them."),
        { Value: double.PositiveInfinity } =>
            throw new ArithmeticException("The norm is too large for a double; use a larger p."),
        Estimate norm => norm,
    };

    private static bool HasSketch(double p) => p is >= 4 and <= LargestSketchedP && p % 2 == 0;

    /// <summary>The Gram matrix is exact, so it is used until it is about as large as the sketch.</summary>
    internal static SchattenMethod Choose(double p, int width, double tolerance) => p switch
    {
        2 => SchattenMethod.Frobenius,
        _ when HasSketch(p) && width > (p == 4 ? 6.4 : 25.6) / tolerance => SchattenMethod.Sketch,
        _ => SchattenMethod.Gram,
    };
}
