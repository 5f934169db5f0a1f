namespace Sublinear.Orleans.Storage;

/// <summary>A shard's log and model as pages of bounded size, under keys that are used again and again.</summary>
/// <remarks>
/// <para>
/// A page counts once the head does. The head is written only over the version last seen, and opening writes it, so an
/// activation that has been replaced can commit nothing more. After any failure, open the pages again.
/// </para>
/// <para>
/// Nor can it spoil a page of its successor's. A page is written only over a version that was seen before the writer
/// last wrote the head, and so before the successor began. For the same reason a page is emptied and never cleared:
/// that could start its versions anew.
/// </para>
/// </remarks>
internal sealed class ShardPages
{
    /// <summary>As Base64, this fits in DynamoDB's 400 KB; and as UTF-16 of that, in Azure Table's megabyte.</summary>
    public const int PageBytes = 256_000;

    private const string FirstLayoutsModel = "model";

    private readonly RecordStore _store;
    private readonly Dictionary<string, string?> _tags = [];
    private LogHead _head;
    private string? _headTag;

    private ShardPages(RecordStore store, Stored head) =>
        (_store, _head, _headTag) = (store, LogHead.From(head.Bytes), head.Tag);

    /// <summary>Takes the pages over from any earlier activation, and finishes its tidying.</summary>
    public static async Task<ShardPages> Open(RecordStore store)
    {
        ShardPages pages = new(store, await store.Read("head"));
        await pages.Commit(pages._head);
        await pages.Tidy();
        return pages;
    }

    /// <summary>The log's records in order. They can be trusted once the sequence has ended.</summary>
    /// <exception cref="InvalidDataException">One is missing, or is not what was stored.</exception>
    public async IAsyncEnumerable<byte[]> ReadLog()
    {
        await foreach (Stored record in _store.ReadAhead(_head.Live.SelectMany(each => each.Names(each.Count))))
        {
            yield return record.Bytes ?? throw await Missing(record);
        }

        await foreach (byte[] page in Read(_head.Log))
        {
            yield return page;
        }
    }

    /// <summary>The published model, or null.</summary>
    public async Task<byte[]?> ReadModel()
    {
        if (_head.Model.Pages == 0)
        {
            return (await _store.Read(FirstLayoutsModel)).Bytes;
        }

        using MemoryStream model = new();
        await foreach (byte[] page in Read(_head.Model))
        {
            model.Write(page);
        }

        return model.ToArray();
    }

    /// <summary>Adds all of these records to the log, or none.</summary>
    public async Task AppendToLog(IEnumerable<byte[]> records) =>
        await Commit(_head with { Log = await Extend(_head.Log, records) });

    public async Task ReplaceLog(IEnumerable<byte[]> records)
    {
        await Commit(_head with { Log = await Extend(_head.Log.Successor, records), Live = [], Dead = _head.Live });
        await Tidy();
    }

    public async Task ReplaceModel(byte[] model)
    {
        await Commit(_head with { Model = await Extend(_head.Model.Successor, model.Chunk(PageBytes)) });
        await Tidy();
        await _store.Delete(FirstLayoutsModel);
    }

    private async IAsyncEnumerable<byte[]> Read(Volume volume)
    {
        Volume found = new(volume.Name);
        await foreach (Stored page in _store.ReadAhead(volume.Names(0, volume.Pages)))
        {
            found = found.With(page.Bytes ?? throw await Missing(page));
            yield return page.Bytes;
        }

        if (found.Checksum != volume.Checksum)
        {
            throw await Damage($"The shard's {volume.Name} is not what was stored: storage has lost a write.");
        }
    }

    /// <summary>Writes pages after a volume's last. They count once the result is committed.</summary>
    private async Task<Volume> Extend(Volume volume, IEnumerable<byte[]> pages)
    {
        // Making pages is work, and the grain's own scheduler must stay free to answer.
        using IEnumerator<byte[][]> groups = pages.Chunk(RecordStore.CallsAtOnce).GetEnumerator();
        while (await Task.Run(groups.MoveNext))
        {
            await Write([.. volume.Names(volume.Pages, RecordStore.CallsAtOnce)], groups.Current);
            volume = groups.Current.Aggregate(volume, (longer, page) => longer.With(page));
        }

        return volume;
    }

    /// <summary>Writes pages under the first of these names. The others are the next to be needed.</summary>
    private async Task Write(string[] names, byte[]?[] pages)
    {
        if (!names.Take(pages.Length).All(_tags.ContainsKey))
        {
            foreach (Stored seen in await Task.WhenAll(names.Except(_tags.Keys).Select(_store.Read)))
            {
                _tags[seen.Name] = seen.Tag;
            }

            await Commit(_head);
        }

        string?[] tags = await Task.WhenAll(names.Zip(pages, (name, page) => _store.Write(name, page, _tags[name])));
        foreach ((string name, string? tag) in names.Zip(tags))
        {
            _tags[name] = tag;
        }
    }

    /// <summary>Gives back the room of what has been replaced. The next commit records that.</summary>
    private async Task Tidy()
    {
        IEnumerable<string> dead = _head.Dead.SelectMany(each => each.Names(each.Count + 1));
        foreach (string[] names in _head.Log.StaleNames.Concat(_head.Model.StaleNames).Chunk(RecordStore.CallsAtOnce))
        {
            await Write(names, new byte[names.Length][]);
        }

        foreach (string[] names in dead.Chunk(RecordStore.CallsAtOnce))
        {
            await Task.WhenAll(names.Select(_store.Delete));
        }

        _head = new(_head.Log with { Stale = 0 }, _head.Model with { Stale = 0 }, _head.Live, []);
    }

    private Task<InvalidDataException> Missing(Stored record) =>
        Damage($"The shard's record '{record.Name}' is missing from storage.");

    private async Task<InvalidDataException> Damage(string message)
    {
        // This fails, as a failure worth retrying, if the cause is that a newer activation has been at work.
        await Commit(_head);
        return new(message);
    }

    private async Task Commit(LogHead head) =>
        (_headTag, _head) = (await _store.Write("head", head.ToBytes(), _headTag), head);
}
