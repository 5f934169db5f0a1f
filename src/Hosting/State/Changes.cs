using static System.FormattableString;

namespace Sublinear.Hosting.State;

/// <summary>Checks what callers give, and turns it into changes. A change that passes here can be applied.</summary>
/// <remarks>Each method throws <see cref="ArgumentException"/> for the first fault.</remarks>
internal static class Changes
{
    public const int LongestId = 1024;
    public const int LongestLabel = 128;
    public const int MostCategories = 64;

    /// <summary>The dynamic matrix's limit.</summary>
    public const double LargestValue = 1e140;

    public static Change[] Of(IReadOnlyList<Rating> ratings)
    {
        ArgumentNullException.ThrowIfNull(ratings);
        var changes = new Change[ratings.Count];
        for (int i = 0; i < changes.Length; i++)
        {
            (string user, string item, double value) = ratings[i];
            changes[i] = Fault(user, item, value) is { } fault
                ? throw new ArgumentException($"Rating {i} has {fault}.", nameof(ratings))
                : new(ChangeKind.Rating, user, item, value);
        }

        return changes;
    }

    /// <summary>Events of a type whose weight is zero are left out.</summary>
    public static Change[] Of(IReadOnlyList<UserEvent> events, IDictionary<string, double> weights, DateTimeOffset now)
    {
        List<Change> changes = new(events.Count);
        foreach ((int index, UserEvent each) in events.Index())
        {
            double weight = 1;
            bool isWeighed = weights.Count == 0 || weights.TryGetValue(each.Type ?? "", out weight);
            string? fault = Fault(each.User, each.Item, each.Value * weight) ?? Fault(each) ?? (isWeighed
                ? null
                : $"the type '{each.Type}', which has no weight; these have: {string.Join(", ", weights.Keys)}");
            if (fault is not null)
            {
                throw new ArgumentException($"Event {index} has {fault}.");
            }

            if (weight != 0)
            {
                changes.Add(new(
                    each.Adds ? ChangeKind.Add : ChangeKind.Set, each.User!, each.Item!, each.Value * weight,
                    each.Type ?? "", (each.Time < now ? each.Time.Value : now).ToUnixTimeMilliseconds(), KeyOf(each)));
            }
        }

        return [.. changes];
    }

    public static Change Describe(string item, IReadOnlyList<string?> categories, bool isHidden)
    {
        if (categories.Count > MostCategories)
        {
            throw new ArgumentException(
                $"There are {categories.Count} categories; an item has up to {MostCategories}.");
        }

        foreach ((int index, string? category) in categories.Index())
        {
            if (!IsLabel(category))
            {
                throw new ArgumentException($"Category {index} must be 1 to {LongestLabel} characters on one line.");
            }
        }

        return new(ChangeKind.Describe, "", Id(item, nameof(item)), isHidden ? 1 : 0, string.Join('\n', categories));
    }

    public static Change EraseUser(string user) => new(ChangeKind.EraseUser, Id(user, nameof(user)), "");

    public static Change EraseItem(string item) => new(ChangeKind.EraseItem, "", Id(item, nameof(item)));

    private static string Id(string id, string name) =>
        (id ?? throw new ArgumentNullException(name)).Length is > 0 and <= LongestId
            ? id
            : throw new ArgumentException($"The {name} has {id.Length} characters; an id has 1 to {LongestId}.", name);

    private static bool IsLabel(string? text) => text is { Length: > 0 and <= LongestLabel } && !text.Contains('\n');

    private static string? Fault(string? user, string? item, double value) => (user, item, value) switch
    {
        (null or "", _, _) => "no user",
        (_, null or "", _) => "no item",
        ({ Length: > LongestId }, _, _) or (_, { Length: > LongestId }, _) =>
            $"an id of more than {LongestId} characters",
        (_, _, >= -LargestValue and <= LargestValue) => null,
        _ => Invariant($"the value {value}; it must be finite, and at most 1e140 in magnitude"),
    };

    private static string? Fault(UserEvent each) => each switch
    {
        { Type: { } type } when !IsLabel(type) => $"a type that is not 1 to {LongestLabel} characters on one line",
        { Key.Length: 0 or > LongestId } => $"a key of {each.Key.Length} characters; it must have 1 to {LongestId}",
        { Time: { } time } when time < DateTimeOffset.UnixEpoch => Invariant($"the time {time:u}, before 1970"),
        _ => null,
    };

    /// <summary>A key counts for its own pair, so that one may serve a whole order.</summary>
    private static long KeyOf(UserEvent each) =>
        each.Key is null ? 0 : TextHash.Of(each.Key, TextHash.Of(each.User, TextHash.Of(each.Item, 0))) | 1;
}
