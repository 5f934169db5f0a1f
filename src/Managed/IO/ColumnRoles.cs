namespace Sublinear.IO;

/// <summary>
/// Which of a log's columns was read as what. Each is given as <see cref="ReadOptions"/> takes it: by its name, or by
/// its position from 1 if it has none.
/// </summary>
/// <remarks>
/// Names count in any letter case, and with RecBole's types, as in <c>user_id:token</c>. Numbers whose name does not
/// tell are not taken as ratings if they are times, look like years or serial numbers, or always go with the same item
/// or user.
/// </remarks>
public sealed class ColumnRoles
{
    internal ColumnRoles(string user, string item) => (User, Item) = (user, item);

    /// <summary>The column of users, who became the rows.</summary>
    public string User { get; }

    /// <summary>The column of items, which became the columns.</summary>
    public string Item { get; }

    /// <summary>The column of values, or null if each line counted 1, or its event's weight.</summary>
    public string? Rating { get; internal init; }

    /// <summary>The column that gave <see cref="MatrixData.Times"/>, or null.</summary>
    public string? Time { get; internal init; }

    /// <summary>
    /// The column of types of events, or null. It counts only with <see cref="ReadOptions.EventWeights"/>.
    /// </summary>
    public string? Event { get; internal init; }

    /// <summary>Each role, and its column or null.</summary>
    internal (string Role, string? Column)[] All =>
        [("user", User), ("item", Item), ("rating", Rating), ("time", Time), ("event", Event)];

    /// <summary>The roles that a column has, such as "user = userId, item = movieId, rating = stars".</summary>
    public override string ToString() =>
        string.Join(", ", All.Where(role => role.Column is not null).Select(role => $"{role.Role} = {role.Column}"));
}
