using System.Text;
using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>Where a log's cells are, with -1 for one that is not read, and what parses them.</summary>
internal sealed class LineForm(Layout layout, Roles roles, ReadContext context)
{
    public string Separator { get; } = layout.Separator;

    public int Width { get; } = layout.Width;

    public int User { get; } = roles.User.Index;

    public int Item { get; } = roles.Item.Index;

    public int Value { get; } = roles.Value?.Index ?? -1;

    public int Time { get; } = roles.Time?.Index ?? -1;

    public int Event { get; } = context.Options.EventWeights is null ? -1 : roles.Event!.Index;

    /// <summary>The header's name for the users, by which a repeat of the header shows.</summary>
    public byte[] UserHeading { get; } = Encoding.UTF8.GetBytes(layout.Names?[roles.User.Index] ?? "");

    public CellNumbers Numbers { get; } = new(layout.Separator, roles.Value?.Filled ?? [], context);

    public TimeCells? Times { get; } = roles.Time is null || context.Options.SkipsTimes ? null : new(roles.Time);

    public EventWeights? Weights { get; } = EventWeights.From(context.Options);

    public int[] Used => Array.FindAll([User, Item, Value, Time, Event], column => column >= 0);
}
