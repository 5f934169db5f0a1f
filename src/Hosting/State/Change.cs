namespace Sublinear.Hosting.State;

/// <summary>What a change does. The numbers are stored in the journal.</summary>
internal enum ChangeKind
{
    /// <summary>Sets a value, and leaves it without a time.</summary>
    Rating = 0,

    /// <summary>An event that sets a value, unless the pair has had a later event.</summary>
    Set = 1,

    /// <summary>An event that adds to a value.</summary>
    Add = 2,

    /// <summary>Gives an item the categories in the text, one on each line, and hides it if the value is 1.</summary>
    Describe = 3,

    EraseUser = 4,

    EraseItem = 5,
}

/// <summary>One checked change to what is stored. <see cref="Changes"/> makes them.</summary>
/// <param name="Kind">What it does.</param>
/// <param name="User">The user's id, or nothing.</param>
/// <param name="Item">The item's id, or nothing.</param>
/// <param name="Value">The value.</param>
/// <param name="Text">An event's type, or an item's categories.</param>
/// <param name="Time">An event's time, in milliseconds since 1970.</param>
/// <param name="Key">A hash of an event's idempotency key and its ids, or 0 if it has no key.</param>
internal readonly record struct Change(
    ChangeKind Kind, string User, string Item, double Value = 0, string Text = "", long Time = 0, long Key = 0);
