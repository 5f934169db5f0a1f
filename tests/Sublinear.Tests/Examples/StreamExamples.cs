using System.Numerics.Tensors;
using Sublinear.Streaming;

namespace Sublinear.Tests.Examples;

public class StreamExamples
{
    [Fact]
    public void Window()
    {
        SchattenWindow window = new(p: 4, window: 100_000, new() { Columns = 3, Tolerance = 0.1 });
        window.Add([3, 0, 4]);
        window.Add(columns: [1], values: [5]);
        double norm = window.Norm();
        double error = window.Quality.Error;
        long bytes = window.MemoryBytes;

        Assert.Equal(5 * Math.Pow(2, 0.25), norm, 1e-12);
        Assert.Equal(0, error);
        Assert.InRange(bytes, 3 * sizeof(double), 1000);
    }

    [Fact]
    public void OwnEstimator()
    {
        SmoothHistogram histogram = new(p: 2, window: 1000, tolerance: 0.1, () => new SumOfSquares());
        histogram.Add(columns: [0, 7], values: [3, 4]);

        Assert.Equal(5, histogram.Norm());
    }

    private sealed class SumOfSquares : IOnePassEstimator
    {
        private double _sum;

        public long MemoryBytes => sizeof(double);

        public void Add(ReadOnlySpan<int> columns, ReadOnlySpan<double> values) =>
            _sum += TensorPrimitives.SumOfSquares(values);

        public double Norm() => Math.Sqrt(_sum);
    }
}
