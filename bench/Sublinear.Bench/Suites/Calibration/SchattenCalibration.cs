using Sublinear.Matrices;
using Sublinear.Streaming;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>
/// The stream is the rows in order, and the window is half of them. A seed chooses where the stream ends, and p: 2, 4
/// or 6. The truth is from the window's own Gram matrix G, whose powers give these norms with no factorization.
/// </summary>
internal sealed class SchattenCalibration : Calibrated
{
    private const int LongestWideWindow = 500;

    public override string[] Matrices => ["a9a", "optdigits", "housing", "electricity", "KOS", "MovieLens", "cora"];

    public override IEnumerable<Experiment> Prepare(string matrix)
    {
        Matrix a = RealMatrices.Read(matrix).Matrix;
        int length = a.Columns > a.Rows / 2 ? Math.Min(a.Rows / 2, LongestWideWindow) : a.Rows / 2;
        double exactSeconds = Measure.Best(() => ExactNorm(Rows(0, length), 6), runs: 2).Seconds;
        yield return new("Schatten window", a.Stored, exactSeconds, seed =>
        {
            int p = 2 + (2 * (int)(seed % 3));
            int end = a.Rows - (int)new RandomSource(seed).NextIndex(a.Rows / 4);
            Matrix stream = Rows(0, end);
            SchattenWindow window = new(p, length, new() { Columns = a.Columns, Seed = seed });
            (double seconds, Quality quality) = Measure.Once(() =>
            {
                window.AddRows(stream);
                return window.Quality;
            });
            return new(quality, Math.Abs((window.Norm() / ExactNorm(Rows(end - length, length), p)) - 1), seconds);
        });

        Matrix Rows(int first, int count) => a.SelectRows([.. Enumerable.Range(first, count)]);
    }

    private static double ExactNorm(Matrix rows, int p)
    {
        Job job = new();
        DenseMatrix gram = (rows.Rows < rows.Columns ? rows.Transposed(job) : rows).Gram(job);
        double trace = p == 2 ? gram.Diagonal().Sum() : gram.Dot(p == 4 ? gram : gram.Times(gram, job));
        return Math.Pow(trace, 1.0 / p);
    }
}
