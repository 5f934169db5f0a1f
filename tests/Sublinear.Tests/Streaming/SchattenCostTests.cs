using Sublinear.Streaming;

namespace Sublinear.Tests.Streaming;

/// <summary>What a window says of its memory and its error.</summary>
public class SchattenCostTests
{
    // Long rows give way to empty ones, the scale falls so fast that no rows can share a summary, and columns arrive.
    [Theory]
    [InlineData(2, SchattenMethod.Frobenius, 1, 1)]
    [InlineData(2, SchattenMethod.Frobenius, 5000, 0.995)]
    [InlineData(1, SchattenMethod.Gram, 3, 1)]
    [InlineData(1, SchattenMethod.Gram, 12_000, 1)]
    [InlineData(4, SchattenMethod.Gram, 12_000, 0.995)]
    [InlineData(4, SchattenMethod.Sketch, 12_000, 1)]
    [InlineData(4, SchattenMethod.Sketch, 12_000, 0.995)]
    [InlineData(6, SchattenMethod.Sketch, 12_000, 1)]
    public void AWindowNeverTakesTwiceItsRows(double p, SchattenMethod method, int length, double decay)
    {
        SchattenWindow window = new(p, length, new() { Method = method, Tolerance = 0.3 });
        Queue<int> sizes = [];
        long rowBytes = 0;
        for (int row = 0; row < 32_000; row++)
        {
            double[] values = new double[row == 19_000 ? 200 : 8];
            int nonzeros = row < 17_000 ? 8 : row == 19_000 || row % 5000 == 0 ? 1 : 0;
            values.AsSpan(^nonzeros).Fill(Math.Pow(decay, row) * (1 + (row % 3)));
            window.Add(values);
            sizes.Enqueue(4 + (8 * nonzeros));
            rowBytes += 4 + (8 * nonzeros) - (sizes.Count > length ? sizes.Dequeue() : 0);
            if (row % 4000 == 0)
            {
                Assert.True(window.Norm() >= 0);
            }

            Assert.True(window.MemoryBytes <= 2 * rowBytes, $"{window.MemoryBytes} for {rowBytes} at row {row}");
        }
    }

    [Theory]
    [InlineData(1, SchattenMethod.Gram)]
    [InlineData(2, SchattenMethod.Frobenius)]
    [InlineData(4, SchattenMethod.Gram)]
    public void TheErrorFollowsHowUnevenTheExpiringRowsAre(double p, SchattenMethod method)
    {
        const int Window = 15_000;
        Exact stream =
            Reference.Gaussian(45_000, 6, 2).MapIndexed((i, _, value) => value * (1.5 + Math.Sin(i / 170.0)));
        SchattenWindow window = new(p, Window, new() { Method = method });
        List<(double Reported, double True)> errors = [];
        for (int end = 1; end <= stream.RowCount; end++)
        {
            window.Add([.. stream.Row(end - 1)]);
            if (end > Window && end % 1499 == 0)
            {
                errors.Add(
                    (window.Quality.Error, Math.Abs((window.Norm() / ExactWindow.Norm(stream, end, Window, p)) - 1)));
            }
        }

        Assert.InRange(errors.Count(error => error.True > 2 * error.Reported), 0, errors.Count / 5);
        Assert.InRange(errors.Sum(error => error.Reported) / errors.Sum(error => error.True), 0.5, 2);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    public void ASketchReportsItsNoise(int p)
    {
        Exact rows = Reference.Sparse(60, 300, 0.05, 3);
        double exact = ExactWindow.Norm(rows, 60, 60, p);

        Estimate[] norms = [.. Enumerable.Range(0, 30)
            .Select(seed => p == 4
                ? new TensorSketch(0.04, new(seed))
                : (LinearEstimator)new CycleSketch(p, 60, 0.04, seed))
            .Select(sketch => sketch.Measure(sketch.Summarize(rows.ToDense().ToCsr())))];

        double deviation = Math.Sqrt(norms.Average(norm => Math.Pow(norm.Value - exact, 2)));
        Assert.InRange(norms.Average(norm => norm.StandardError), deviation / 1.5, 1.5 * deviation);
    }
}
