using System.Runtime.InteropServices;
using Sublinear.Interop;
using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Orleans.Shards;

namespace Sublinear.Orleans.Storage;

/// <summary>That a batch was applied, and when, in UTC ticks.</summary>
internal readonly record struct Receipt(Guid Batch, long Ticks);

/// <summary>One record of a shard's log: updates to replay, and batches to remember.</summary>
internal sealed record LogRecord(Batch Updates, Receipt[] Receipts)
{
    private const string Kind = "shard-record";

    // An entry takes 16 bytes and a receipt 24, and the snapshot's own header takes far less than the rest.
    private const int MostEntries = (ShardPages.PageBytes - 4000) / 16;
    private const int MostReceipts = (ShardPages.PageBytes - 4000) / 24;
    private const int RowsAtOnce = 4096;

    /// <summary>What the record costs to keep and replay, in entries. Each record also costs a round trip.</summary>
    public long Weight => Updates.Rows.Length + Receipts.Length + 256;

    /// <summary>A batch, as records that each fit in a page.</summary>
    public static IEnumerable<LogRecord> Of(Batch batch, Receipt receipt)
    {
        for (int at = 0; at < batch.Rows.Length; at += MostEntries)
        {
            Range part = at..Math.Min(at + MostEntries, batch.Rows.Length);
            yield return new(
                new(Guid.Empty, batch.Kind, batch.Rows[part], batch.Columns[part], batch.Values[part]),
                at == 0 ? [receipt] : []);
        }
    }

    /// <summary>A matrix that holds still, and receipts, as records that each fit in a page.</summary>
    public static IEnumerable<LogRecord> Covering(DynamicMatrix matrix, Receipt[] receipts) => Entries(matrix)
        .Chunk(MostEntries)
        .Select(entries => new Batch(
            Guid.Empty,
            (int)NativeUpdate.Set,
            Array.ConvertAll(entries, entry => entry.Row),
            Array.ConvertAll(entries, entry => entry.Column),
            Array.ConvertAll(entries, entry => entry.Value)))
        .Concat(Batch.Shaping(matrix))
        .Select(batch => new LogRecord(batch, []))
        .Concat(receipts.Chunk(MostReceipts).Select(some => new LogRecord(new(Guid.Empty, 0, [], [], []), some)));

    public static LogRecord From(byte[] bytes)
    {
        Snapshot record = bytes.ToSnapshot(Kind);
        int[] rows = record.GetArray<int>("rows").ToArray();
        long[] ticks = record.GetArray<long>("receipt-times").ToArray();
        Guid[] batches =
            MemoryMarshal.Cast<byte, Guid>(record.GetArray<byte>("receipt-ids", 16L * ticks.Length).Span).ToArray();
        Batch updates = new(
            Guid.Empty,
            record.GetInteger("kind", 0, (int)NativeUpdate.Remove),
            rows,
            record.GetArray<int>("columns", rows.Length).ToArray(),
            record.GetNumbers("values", rows.Length).ToArray());
        return new(updates, [.. batches.Zip(ticks, (batch, time) => new Receipt(batch, time))]);
    }

    public byte[] ToBytes() => new Snapshot(Kind)
        .AddInteger("kind", Updates.Kind)
        .AddArray<int>("rows", Updates.Rows)
        .AddArray<int>("columns", Updates.Columns)
        .AddNumbers("values", Updates.Values)
        .AddArray<byte>(
            "receipt-ids",
            MemoryMarshal.AsBytes(Array.ConvertAll(Receipts, receipt => receipt.Batch).AsSpan()).ToArray())
        .AddArray<long>("receipt-times", Array.ConvertAll(Receipts, receipt => receipt.Ticks))
        .ToBytes();

    // A few rows are copied at a time, so a shard that fills memory can still be compacted.
    private static IEnumerable<(int Row, int Column, double Value)> Entries(DynamicMatrix matrix)
    {
        foreach (int[] rows in Enumerable.Range(0, matrix.Rows).Chunk(RowsAtOnce))
        {
            CsrMatrix block = matrix.TakeRows(rows, null, Job.Serial).ToCsr();
            for (int t = 0, at = 0; t < rows.Length; t++)
            {
                for (; at < block.Offsets.Span[t + 1]; at++)
                {
                    yield return (rows[t], block.Indices.Span[at], block.Values.Span[at]);
                }
            }
        }
    }
}
