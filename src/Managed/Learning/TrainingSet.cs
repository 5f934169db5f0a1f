using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Learning;

/// <summary>Checked examples of one shape, dense or CSR, none of them zero.</summary>
internal sealed class TrainingSet
{
    private readonly (Matrix Matrix, double SquaredNorm)[] _examples;
    private readonly DenseMatrix?[] _bases;

    /// <exception cref="ArgumentException">
    /// There is nothing to learn from, the shapes differ, or an entry is not finite.
    /// </exception>
    public TrainingSet(IReadOnlyList<Matrix> examples, bool transposed, Job job)
    {
        ArgumentNullException.ThrowIfNull(examples);
        Matrix[] frozen =
            [.. examples.Select(example => example?.Freeze(job) ?? throw new ArgumentException("An example is null."))];
        var all = new (Matrix Matrix, double SquaredNorm)[frozen.Length];
        job.For(all.Length, e =>
        {
            double squaredNorm = CheckedSquaredNorm(frozen, e);
            all[e] = (transposed ? frozen[e].Transposed(Job.Serial) : frozen[e], squaredNorm);
        });
        _examples = Array.FindAll(all, example => example.SquaredNorm > 0);
        _bases = Count > 0
            ? new DenseMatrix?[Count]
            : throw new ArgumentException("Training needs an example that is not zero.");
    }

    public int Count => _examples.Length;

    public int Rows => this[0].Rows;

    public int Columns => this[0].Columns;

    public Matrix this[int example] => _examples[example].Matrix;

    public double SquaredNorm(int example) => _examples[example].SquaredNorm;

    /// <summary>The left singular vectors of an example, up to its numerical rank. They are computed once.</summary>
    public DenseMatrix LeftVectors(int example, Job job)
    {
        if (_bases[example] is null)
        {
            DenseMatrix a = this[example].ToDense();
            DenseSvd svd = a.Rows > a.Columns ? a.TallSvd(a.Columns, job) : a.Svd(job);
            _bases[example] = svd.U.Slice(.., ..NumericalRank(svd.Values));
        }

        return _bases[example]!;
    }

    /// <summary>At most this many examples, evenly spaced, so that they cover a series from end to end.</summary>
    public int[] Spread(int most)
    {
        int count = Math.Min(most, Count);
        return [.. Enumerable.Range(0, count).Select(t => (int)((t + 0.5) * Count / count))];
    }

    /// <summary>How many descending singular values stand clear of rounding error.</summary>
    public static int NumericalRank(double[] values) => values.NumericalRank(1e-12);

    private static double CheckedSquaredNorm(Matrix[] examples, int e)
    {
        (Matrix first, Matrix a) = (examples[0], examples[e]);
        if (a.Rows != first.Rows || a.Columns != first.Columns)
        {
            throw new ArgumentException(
                $"Example {e} is {a.Rows} x {a.Columns}, and example 0 is {first.Rows} x {first.Columns}.");
        }

        try
        {
            return TensorPrimitives.Sum<double>(Norms.CheckedSquaredRows(a, Job.Serial));
        }
        catch (ArgumentException fault)
        {
            throw new ArgumentException($"Example {e}: {fault.Message}", fault);
        }
    }
}
