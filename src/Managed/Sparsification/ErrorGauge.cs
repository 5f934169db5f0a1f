using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>
/// Finds the spectral error of samples of one matrix, as a share of its norm, and counts what is read.
/// </summary>
internal sealed class ErrorGauge(Matrix a, AbsoluteSums sums, SparsifyOptions options, Job job)
{
    /// <summary>The relative error of a measurement, which is from below.</summary>
    public const double Precision = 0.01;

    private const double Rounding = 1e-14;

    // Some rows show the norm once its square is this many times the mean of theirs.
    private const int FewestNormRows = 1024;
    private const double ClearLead = 8;

    private readonly CountedOperator _a = new(a);
    private long _sampled;

    public double Norm => field = field > 0 ? field : options.SpectralNorm ?? SpectralNorm.Of(_a, Precision, job);

    // The sums took a pass, too.
    private long EntriesRead => _a.EntriesRead + _sampled + a.Stored;

    /// <summary>Measures the error of a draw, in some dozens of passes.</summary>
    public double Measure(CsrMatrix sample)
    {
        _a.CountPass();
        double error = Norm == 0 ? 0 : SpectralNorm.Of(new DifferenceOperator(_a, sample), Precision, job) / Norm;
        return error < Rounding ? 0 : error;
    }

    public SparsifyResult Measured(CsrMatrix sample, double bound, double error) =>
        new(sample, bound, Quality.Judge(new(error, Precision * error), options.Aim, EntriesRead), error);

    /// <summary>The result of a draw that knows its own error, for which a few rows usually give the norm.</summary>
    public SparsifyResult Estimated(HybridDraw draw)
    {
        _a.CountPass();
        double norm = draw.Error == 0 ? 1 : options.SpectralNorm ?? NormOfSomeRows();
        return draw.ToResult(norm, options.Aim, EntriesRead);
    }

    private double NormOfSomeRows()
    {
        for (long count = FewestNormRows; count <= a.Rows / 4; count *= 4)
        {
            Matrix rows = SomeRows((int)count);
            _sampled += rows.Stored;

            // Each step works on vectors as long as a row, so the shorter side should be the rows.
            double norm = SpectralNorm.Of(count < a.Columns ? new TransposedOperator(rows) : rows, 0.1, job);
            if (norm >= Math.Sqrt(ClearLead / count) * rows.FrobeniusNorm)
            {
                return norm;
            }
        }

        return Norm;
    }

    /// <summary>A row from each equal share of the l1 norms, scaled so that they stand for all.</summary>
    private Matrix SomeRows(int count)
    {
        ReadOnlySpan<double> lengths = sums.Rows.Span;
        (int[] rows, double[] scales, double[] places) = (new int[count], new double[count], new double[count]);
        job.Random.FillUniform(places);
        double share = sums.Total / count;
        double reached = lengths[0];
        for (int t = 0, row = 0; t < count; t++)
        {
            while (reached <= (t + places[t]) * share && row + 1 < lengths.Length)
            {
                reached += lengths[++row];
            }

            (rows[t], scales[t]) = (row, lengths[row] > 0 ? Math.Sqrt(share / lengths[row]) : 0);
        }

        return a.TakeRows(rows, scales, job);
    }
}
