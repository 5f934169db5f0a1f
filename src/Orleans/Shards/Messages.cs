using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Orleans.Shards;

internal enum Product
{
    Plain = 0,
    Transposed = 1,
    Gram = 2,
}

[GenerateSerializer, Immutable, Alias("sublinear-summary")]
internal sealed record ShardSummary(int Rows, int Columns, long Nonzeros, double SquaredNorm, string Silo);

[GenerateSerializer, Immutable, Alias("sublinear-draws")]
internal sealed record Draws(int[] Rows, double[] Weights);

[GenerateSerializer, Immutable, Alias("sublinear-top-query")]
internal sealed record TopQuery(int User, int Count, int[]? Allow, int[]? Deny, bool IncludeSeen);

[GenerateSerializer, Immutable, Alias("sublinear-top-answer")]
internal sealed record TopAnswer(int[] Items, double[] Scores, bool IsFallback);

/// <summary>A dense matrix.</summary>
[GenerateSerializer, Immutable, Alias("sublinear-block")]
internal sealed record Block(int Rows, int Columns, double[] Values)
{
    public static Block Of(DenseMatrix matrix) => new(matrix.Rows, matrix.Columns, matrix.ToArray());

    public DenseMatrix ToMatrix() => new(Rows, Columns, Values);
}

/// <summary>Some sparse rows, one after another.</summary>
[GenerateSerializer, Immutable, Alias("sublinear-rows")]
internal sealed record SparseRows(int[] Lengths, int[] Columns, double[] Values)
{
    public static CsrMatrix Stack(SparseRows[] parts, int columns)
    {
        List<long> offsets = [0];
        List<int> indices = [];
        List<double> values = [];
        foreach (SparseRows part in parts)
        {
            Array.ForEach(part.Lengths, length => offsets.Add(offsets[^1] + length));
            indices.AddRange(part.Columns);
            values.AddRange(part.Values);
        }

        return CsrMatrix.Trusted(columns, offsets.ToArray(), indices.ToArray(), values.ToArray());
    }
}

/// <summary>Updates of one kind, a <see cref="NativeUpdate"/>.</summary>
[GenerateSerializer, Immutable, Alias("sublinear-batch")]
internal sealed record Batch(Guid Id, int Kind, int[] Rows, int[] Columns, double[] Values)
{
    private const int EntriesPerBatch = 250_000;

    /// <summary>Batches with no ids that set a matrix's entries.</summary>
    public static IEnumerable<Batch> Covering(CsrMatrix matrix)
    {
        for (int at = 0, row = 0; at < matrix.Stored;)
        {
            int[] rows = new int[Math.Min(EntriesPerBatch, matrix.Stored - at)];
            for (int t = 0; t < rows.Length; t++)
            {
                while (matrix.Offsets.Span[row + 1] <= at + t)
                {
                    row++;
                }

                rows[t] = row;
            }

            Range part = at..(at += rows.Length);
            yield return new(
                Guid.Empty, (int)NativeUpdate.Set, rows, matrix.Indices[part].ToArray(), matrix.Values[part].ToArray());
        }
    }

    /// <summary>A batch that gives a matrix this one's shape, by adding zero at the far corner.</summary>
    public static Batch[] Shaping(Matrix matrix) => matrix is { Rows: > 0 and int height, Columns: > 0 and int width }
        ? [new(Guid.Empty, (int)NativeUpdate.Add, [height - 1], [width - 1], [0])]
        : [];

    public void ApplyTo(DynamicMatrix matrix) => matrix.Update((NativeUpdate)Kind, Rows, Columns, Values);
}
