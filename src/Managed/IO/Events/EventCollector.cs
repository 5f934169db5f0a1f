using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.IO.Events;

/// <summary>Collects a log's events from any source, and makes their matrix.</summary>
internal sealed class EventCollector(ReadContext context, bool timed)
{
    public IdCollector Users { get; } = new(context);

    public IdCollector Items { get; } = new(context);

    /// <summary>The events so far. A value that is NaN is filled in at the end.</summary>
    public EntryCollector Entries { get; } = new(context);

    /// <summary>How many events were left out for an empty or bad cell.</summary>
    public long Dropped { get; set; }

    public void Add(ReadOnlySpan<char> user, ReadOnlySpan<char> item, double value, double time)
    {
        Entries.Add(Users.GetOrAdd(user), Items.GetOrAdd(item), value);
        if (timed)
        {
            Entries.Times.Add(time);
        }
    }

    /// <summary>Makes room for about this many events in all.</summary>
    public void Expect(long events)
    {
        Entries.Rows.Expect(events);
        Entries.Columns.Expect(events);
        Entries.Values.Expect(events);
        Entries.Times.Expect(timed ? events : 0);
    }

    /// <param name="respell">Whether the ids came as cells, to which <see cref="IdSpelling"/> applies.</param>
    public MatrixData Finish(bool respell = true)
    {
        if (Entries.Count == 0)
        {
            throw Faults.Of($"The file holds no ratings.");
        }

        if (Dropped > 0)
        {
            context.Warn($"Lines left out for an empty or bad cell: {Dropped:N0}.");
        }

        if (context.Options.EventWeights is not null
            && TensorPrimitives.IsInfinityAny<double>(Entries.Values.Items.Span))
        {
            throw Faults.Of($"A value times its event's weight is more than a double can hold.");
        }

        if (context.Options.Missing is MissingValues.Mean or MissingValues.Zero)
        {
            MissingCells.Fill(new(Entries.Count, 1, Entries.Values.Items), context);
        }

        IdMap users = Settle(Users, Entries.Rows, "users"), items = Settle(Items, Entries.Columns, "items");
        bool sum = context.Options.SumRepeats || context.Options.EventWeights is not null;
        SortedEntries sorted = new EntrySorter(Entries, users.Count, items.Count, context).Sort(sum);
        if (sorted.Repeats > 0 && !sum)
        {
            (string who, string what) = (users[sorted.FirstRepeat.Row], items[sorted.FirstRepeat.Column]);
            context.Warn(
                $"Lines that repeat a user and an item, such as {Faults.Quote(who)} and {Faults.Quote(what)}: " +
                $"{sorted.Repeats:N0}. The last rating of each pair was kept; to add them up, pass --sum-repeats.");
        }

        var matrix = CsrMatrix.Trusted(items.Count, sorted.Offsets, sorted.Indices, sorted.Values);
        return new(matrix) { RowIds = users, ColumnIds = items, Times = sorted.Times };

        IdMap Settle(IdCollector ids, GrowingArray<int> numbers, string kind) =>
            respell && !ids.AreDigits
                ? IdSpelling.Settle(ids.ToStrings(), numbers.Items.Span, kind, context)
                : ids.ToIdMap();
    }
}
