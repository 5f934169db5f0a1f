namespace Sublinear.IO.Events;

/// <summary>Reads a log that a program holds as objects.</summary>
internal static class InteractionReader
{
    public static MatrixData Read(IEnumerable<Interaction?> events, ReadContext context)
    {
        EventCollector log = new(context, timed: true);
        var weights = EventWeights.From(context.Options);
        MissingValues missing = context.Options.Missing;
        long number = 0;
        bool timed = false;
        foreach (Interaction? next in events)
        {
            context.Job.Cancellation.ThrowIfCancellationRequested();
            number++;
            if (next is not { User.Length: > 0, Item.Length: > 0 }
                || (missing is MissingValues.Error or MissingValues.Drop && !double.IsFinite(next.Value)))
            {
                log.Dropped += missing == MissingValues.Drop
                    ? 1
                    : throw Faults.Of($"Event {number} lacks a user, an item or a finite value.");
            }
            else if ((weights?.Of(next.Event) ?? 1) is not 0 and double weight)
            {
                double value = double.IsNaN(weight)
                    ? throw weights!.Lacks(FormattableString.Invariant($"Event {number}"), next.Event)
                    : weight * (double.IsFinite(next.Value) ? next.Value : double.NaN);
                timed |= next.Time is not null;
                log.Add(next.User, next.Item, value, next.Time is { } time ? TimeCells.Seconds(time) : double.NaN);
            }
        }

        MatrixData data = log.Finish(respell: false);
        return timed ? data : data with { Times = default };
    }
}
