using System.Numerics;
using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>A complex vector, by access to its parts.</summary>
/// <param name="Real">The real part.</param>
/// <param name="Imaginary">The imaginary part, or null if it is zero.</param>
public sealed record ComplexQueryVector(ISampleQueryVector Real, ISampleQueryVector? Imaginary = null)
{
    /// <summary>An entry.</summary>
    public Complex this[long index] => new(Real[index], Imaginary?[index] ?? 0);

    /// <summary>The complex vector that a real one embeds, not copied.</summary>
    /// <exception cref="ArgumentException">The length is odd.</exception>
    public static ComplexQueryVector FromEmbedding(ISampleQueryVector embedding)
    {
        ArgumentNullException.ThrowIfNull(embedding);
        return embedding.Length % 2 == 0
            ? new(new Part(embedding, 0), new Part(embedding, 1))
            : throw new ArgumentException(
                $"An embedding has an even length, not {embedding.Length}.", nameof(embedding));
    }

    /// <summary>The real vector that has the parts of entry i at 2 i and 2 i + 1, not copied.</summary>
    /// <exception cref="ArgumentException">The parts differ in length.</exception>
    public ISampleQueryVector Embed() =>
        (Real, Imaginary) is (Part { IsReal: true } real, Part { IsReal: false } imaginary)
            && real.Whole == imaginary.Whole
            ? real.Whole
            : new RowView(Embedding.Of(OneRow.Of(Real), Imaginary is null ? null : OneRow.Of(Imaginary), -1), 0);

    /// <summary>The embedding of the vector times i.</summary>
    internal ISampleQueryVector EmbedTimesI() => new TimesI(Embed());

    /// <summary>(a + b i) i = -b + a i.</summary>
    private sealed class TimesI(ISampleQueryVector embedding) : ISampleQueryVector
    {
        public long Length => embedding.Length;

        public double TotalWeight => embedding.TotalWeight;

        public double this[long index] => this.ReadOne(index);

        public void Propose(RandomSource random, Span<long> indices)
        {
            embedding.Propose(random, indices);
            TensorPrimitives.Xor(indices, 1, indices);
        }

        public void Read(ReadOnlySpan<long> indices, Span<double> values, Span<double> weights)
        {
            embedding.Read(Array.ConvertAll(indices.ToArray(), index => index ^ 1), values, weights);
            for (int t = 0; t < indices.Length; t++)
            {
                values[t] *= indices[t] % 2 == 0 ? -1 : 1;
            }
        }
    }

    /// <summary>Every other entry of an embedding. An entry's weight is that of both its parts.</summary>
    private sealed class Part(ISampleQueryVector embedding, int part) : ISampleQueryVector
    {
        public ISampleQueryVector Whole => embedding;

        public bool IsReal => part == 0;

        public long Length => embedding.Length / 2;

        public double TotalWeight => embedding.TotalWeight;

        public double this[long index] => this.ReadOne(index);

        public void Propose(RandomSource random, Span<long> indices)
        {
            embedding.Propose(random, indices);
            foreach (ref long index in indices)
            {
                index /= 2;
            }
        }

        public void Read(ReadOnlySpan<long> indices, Span<double> values, Span<double> weights)
        {
            Access.RequireRoom(indices.Length, values, weights);
            RequireRange.Indices(indices, Length, "index");
            embedding.Read(Array.ConvertAll(indices.ToArray(), index => (2 * index) + part), values, weights);
            if (!weights.IsEmpty)
            {
                long[] others = Array.ConvertAll(indices.ToArray(), index => (2 * index) + 1 - part);
                TensorPrimitives.Add(weights, embedding.Entries(others, weigh: true, Job.Serial).Weights, weights);
            }
        }
    }

    /// <summary>A vector as a matrix of one row.</summary>
    private sealed class OneRow(ISampleQueryVector vector) : ISampleQueryMatrix
    {
        public long Rows => 1;

        public long Columns => vector.Length;

        public double TotalWeight => vector.TotalWeight;

        public double this[long row, long column] => vector[column];

        public static OneRow Of(ISampleQueryVector vector) =>
            new(vector ?? throw new ArgumentException("The real part is null."));

        public double RowWeight(long row) => vector.TotalWeight;

        public void ProposeRows(RandomSource random, Span<long> rows) => rows.Clear();

        public void ProposeInRow(long row, RandomSource random, Span<long> columns) => vector.Propose(random, columns);

        public void Read(
            ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights) =>
            vector.Read(columns, values, weights);
    }
}

/// <summary>A complex matrix, by access to its parts.</summary>
/// <param name="Real">The real part.</param>
/// <param name="Imaginary">The imaginary part, or null if it is zero.</param>
public sealed record ComplexQueryMatrix(ISampleQueryMatrix Real, ISampleQueryMatrix? Imaginary = null)
{
    /// <summary>An entry.</summary>
    public Complex this[long row, long column] => new(Real[row, column], Imaginary?[row, column] ?? 0);

    /// <summary>The real matrix in which each entry a + b i is the block [[a, -b], [b, a]], not copied.</summary>
    /// <remarks>
    /// It acts on embedded vectors as this matrix does on complex ones. It has each singular value twice, and so twice
    /// the rank, and it is symmetric if this matrix is Hermitian.
    /// </remarks>
    /// <exception cref="ArgumentException">The parts differ in shape.</exception>
    public ISampleQueryMatrix Embed() =>
        Embedding.Of(Real ?? throw new ArgumentException("The real part is null."), Imaginary, 1);
}
