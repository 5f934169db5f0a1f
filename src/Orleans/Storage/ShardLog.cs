using Sublinear.Matrices;
using Sublinear.Orleans.Shards;

namespace Sublinear.Orleans.Storage;

/// <summary>A shard's durable form: a log of batches, rewritten as its own entries whenever it outgrows them.</summary>
/// <remarks>After any failure, open the log again.</remarks>
internal sealed class ShardLog
{
    // Compaction waits for this much weight besides twice the shard's own, so its cost is spread over the batches.
    private const long Slack = 1 << 18;

    // Callers are promised 10 minutes. The rest allows for retries, and for clocks that differ.
    private static readonly TimeSpan ReceiptLifetime = TimeSpan.FromMinutes(30);

    private readonly DynamicMatrix _matrix;
    private readonly Dictionary<Guid, long> _receipts = [];
    private long _weight;

    private ShardLog(ShardPages pages, DynamicMatrix matrix) => (Pages, _matrix) = (pages, matrix);

    public ShardPages Pages { get; }

    /// <summary>Takes the log over, and replays it into an empty matrix.</summary>
    public static async Task<ShardLog> Open(RecordStore store, DynamicMatrix matrix)
    {
        ShardLog log = new(await ShardPages.Open(store), matrix);
        await foreach (byte[] bytes in log.Pages.ReadLog())
        {
            await Task.Run(() => log.Note(LogRecord.From(bytes)).Updates.ApplyTo(matrix));
        }

        return log;
    }

    public bool Holds(Guid batch) => _receipts.ContainsKey(batch);

    /// <summary>Stores a batch that the matrix already has.</summary>
    public Task Append(Batch batch) =>
        Pages.AppendToLog(Encode(LogRecord.Of(batch, new(batch.Id, DateTime.UtcNow.Ticks))));

    /// <summary>
    /// Compacts the log if that is due. Call it before a batch is applied: then a failure reaches the batch's sender,
    /// and the log cannot grow without bound.
    /// </summary>
    public async Task MakeRoom()
    {
        if (_weight <= (2 * (_matrix.Nonzeros + _receipts.Count)) + Slack)
        {
            return;
        }

        long oldest = (DateTime.UtcNow - ReceiptLifetime).Ticks;
        Receipt[] recent =
            [.. _receipts.Where(pair => pair.Value >= oldest).Select(pair => new Receipt(pair.Key, pair.Value))];
        _receipts.Clear();
        _weight = 0;
        try
        {
            await Pages.ReplaceLog(Encode(LogRecord.Covering(_matrix, recent)));
        }
        catch (IOException failure)
        {
            throw new IOException($"The shard's log could not be compacted. {failure.Message}", failure);
        }
    }

    private IEnumerable<byte[]> Encode(IEnumerable<LogRecord> records) => records.Select(each => Note(each).ToBytes());

    private LogRecord Note(LogRecord record)
    {
        _weight += record.Weight;
        Array.ForEach(record.Receipts, receipt => _receipts[receipt.Batch] = receipt.Ticks);
        return record;
    }
}
