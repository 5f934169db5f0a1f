using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>The row sources of matrices in this process.</summary>
internal static class RowSource
{
    /// <summary>Weighs rows by squared norm. A dynamic matrix knows them; any other takes one pass.</summary>
    /// <exception cref="ArgumentException">An entry is not finite, or the matrix needs rescaling.</exception>
    public static IRowSource Of(Matrix matrix, Job job) =>
        matrix is DynamicMatrix live ? new Live(live) : new Fixed(matrix, Norms.CheckedSquaredRows(matrix, job));

    /// <summary>How many passes <see cref="Of"/> makes.</summary>
    public static int Passes(Matrix matrix) => matrix is DynamicMatrix ? 0 : 1;

    /// <summary>Weighs the rows of a matrix that does not change as the caller says.</summary>
    public static IRowSource Weighted(Matrix matrix, double[] weights) => new Fixed(matrix, weights);

    private sealed class Fixed(Matrix matrix, double[] weights) : IRowSource
    {
        private SamplingTree? _tree;

        public int Rows => matrix.Rows;

        public int Columns => matrix.Columns;

        public double TotalWeight { get; } = TensorPrimitives.Sum<double>(weights);

        public IDisposable? Hold() => null;

        public void Draw(RandomSource random, Span<int> rows) => (_tree ??= new(weights)).Draw(random, rows);

        public double[] Weights(int[] rows) => Array.ConvertAll(rows, row => weights[row]);

        public double[] AllWeights() => weights;

        public Matrix Take(int[] rows, double[]? scales, Job job) => matrix.TakeRows(rows, scales, job);

        public ILinearOperator Freeze(Job job) => matrix;

        public void Dispose() => _tree?.Dispose();
    }

    private sealed class Live : IRowSource
    {
        private readonly DynamicMatrix _matrix;

        public Live(DynamicMatrix matrix)
        {
            _matrix = matrix;
            using MatrixHold hold = matrix.Hold();
            Norms.RequireWorkable(matrix, matrix.SquaredNorm);
        }

        public int Rows => _matrix.Rows;

        public int Columns => _matrix.Columns;

        public double TotalWeight => _matrix.SquaredNorm;

        public IDisposable? Hold() => _matrix.Hold();

        public void Draw(RandomSource random, Span<int> rows) => _matrix.DrawRows(random, rows);

        public double[] Weights(int[] rows) => Read(rows, rows.Length);

        public double[] AllWeights() => Read([], Rows);

        public Matrix Take(int[] rows, double[]? scales, Job job) => _matrix.TakeRows(rows, scales, job);

        public ILinearOperator Freeze(Job job) => _matrix.Freeze(job);

        public void Dispose()
        {
        }

        private double[] Read(int[] rows, int count)
        {
            double[] weights = new double[count];
            _matrix.SquaredNorms(NativeAxis.Rows, rows, weights);
            return weights;
        }
    }
}
