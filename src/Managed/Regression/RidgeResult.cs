using Sublinear.Matrices;
using static System.FormattableString;

namespace Sublinear.Regression;

/// <summary>A linear model b ≈ a · x + c for each target. It is immutable, and threads may share it.</summary>
/// <remarks>
/// A fit of a few rows of a very wide sparse matrix keeps coefficients only for the columns that occur in them; the
/// rest are zero. Entries in columns that arrived after the fit count as zero.
/// </remarks>
public sealed partial class RidgeResult
{
    private readonly ColumnSupport _support;
    private readonly DenseMatrix _kept;

    internal RidgeResult(ColumnSupport support, DenseMatrix kept, double[] intercepts)
    {
        _support = support;
        _kept = kept;
        Intercepts = intercepts;
    }

    /// <summary>The number of columns of the matrix.</summary>
    public int Columns => _support.Columns;

    /// <summary>The number of targets.</summary>
    public int Targets => Intercepts.Length;

    /// <summary>The coefficients: columns × targets. They are written out when first asked for.</summary>
    public DenseMatrix Coefficients => field ??= _support.Expand(_kept);

    /// <summary>Each target's intercept, or zeros if none was fitted.</summary>
    public ReadOnlyMemory<double> Intercepts { get; }

    /// <summary>The method that gave the answer, which is never <see cref="RidgeMethod.Auto"/>.</summary>
    public RidgeMethod Method { get; internal init; }

    /// <summary>
    /// The root of the weighted sum of squared errors, over all rows and targets. A sampled fit estimates it from fresh
    /// draws; the others know it.
    /// </summary>
    public Estimate ResidualNorm { get; internal init; }

    /// <summary>
    /// The numerical rank of the centred matrix, or of its sample or sketch if that is what was fitted. It is null if
    /// nothing was factored, or if lambda makes the answer unique whatever the rank.
    /// </summary>
    public int? Rank { get; internal init; }

    /// <summary>
    /// Whether the columns were found to depend on each other, so that the answer is the shortest of many.
    /// </summary>
    public bool IsRankDeficient => Rank < Columns;

    /// <summary>How many sampled rows the answer was fitted to, or 0 if the method read every row.</summary>
    public int SampledRows { get; internal init; }

    /// <summary>How many corrections or steps of conjugate gradients were made.</summary>
    public int Iterations { get; internal init; }

    /// <summary>Whether the error is within the tolerance, as <see cref="Quality"/> says.</summary>
    public bool Converged => Quality.Converged;

    /// <summary>
    /// How good the fit is. If Sample or Sketch was asked for, the error is ‖X - X*‖ / ‖X*‖ in the Frobenius norm, for
    /// the exact coefficients X*. Otherwise it is the relative residual of the preconditioned normal equations, and 0
    /// once only rounding error is left.
    /// </summary>
    /// <remarks>
    /// A sample's error counts the columns that it lacks, unless the matrix is sharded, or dynamic without column
    /// access. A model that was stored without its quality has NaN for the error and the tolerance.
    /// </remarks>
    public Quality Quality { get; internal init; } = Quality.Unknown;

    /// <summary>One coefficient, without writing out the others. Allocates nothing.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The column or the target is outside the model.</exception>
    public double Coefficient(int column, int target = 0)
    {
        RequireRange.Index(column, Columns, nameof(column));
        RequireRange.Index(target, Targets, nameof(target));
        return _support.Find(column) is >= 0 and int at ? _kept[at, target] : 0;
    }

    /// <summary>Predicts every target for any rows, in one pass over them.</summary>
    /// <exception cref="ArgumentException">An entry is not finite, or dense rows have too few columns.</exception>
    public DenseMatrix Predict(Matrix rows, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rows);
        Job job = new(options, null, cancellationToken);
        using MatrixHold hold = rows.Hold();
        ModelInput.RequireWidth(rows, Columns, nameof(rows));
        Matrix known = _support.Select(rows, job);
        return ModelInput.Finite(known.Times(_kept.WithRows(known.Columns), job), rows).AddToRows(Intercepts.Span, 1);
    }

    /// <summary>Predicts one target for one dense row. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">
    /// The row has the wrong length, a value is not finite, or there is no such target.
    /// </exception>
    public double Predict(ReadOnlySpan<double> row, int target = 0)
    {
        RequireRange.Length(row.Length, Columns, "column of the model");
        RequireRange.Index(target, Targets, nameof(target));
        double prediction = Intercepts.Span[target];
        for (int column = 0; column < row.Length; column++)
        {
            prediction += Term(column, row[column], target);
        }

        return prediction;
    }

    /// <summary>Predicts one target for one sparse row. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ, a column is negative, a value is not finite, or there is no such target.
    /// </exception>
    public double Predict(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, int target = 0)
    {
        RequireRange.Length(values.Length, columns.Length, "column");
        RequireRange.Index(target, Targets, nameof(target));
        double prediction = Intercepts.Span[target];
        for (int p = 0; p < columns.Length; p++)
        {
            prediction += Term(columns[p], values[p], target);
        }

        return prediction;
    }

    /// <summary>Formats it as "Ridge model of 123 columns by Sample from 5,000 rows: " and its quality.</summary>
    public override string ToString()
    {
        string rows = SampledRows > 0 ? Invariant($" from {SampledRows:N0} rows") : "";
        return Invariant($"Ridge model of {Columns:N0} columns by {Method}{rows}: {Quality}");
    }

    /// <summary>The model of a sample, with what is known of it as a model of the whole matrix.</summary>
    internal RidgeResult AsSampled(int rows, Estimate residualNorm, Quality quality) =>
        Copy(RidgeMethod.Sample, rows, residualNorm, quality);

    internal RidgeResult With(Quality quality) => Copy(Method, SampledRows, ResidualNorm, quality);

    private RidgeResult Copy(RidgeMethod method, int rows, Estimate residualNorm, Quality quality) =>
        new(_support, _kept, Intercepts.ToArray())
        {
            Method = method,
            ResidualNorm = residualNorm,
            Rank = Rank,
            SampledRows = rows,
            Iterations = Iterations,
            Quality = quality,
        };

    private double Term(int column, double value, int target)
    {
        ModelInput.RequireEntry(column, value);
        return column < Columns ? value * Coefficient(column, target) : 0;
    }
}
