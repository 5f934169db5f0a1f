using Sublinear.Hosting.Storage;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Hosting.State;

/// <summary>A rating, with the type and time of its latest event if it had one.</summary>
internal readonly record struct DatedRating(Rating Rating, string? Type, DateTimeOffset? Time);

/// <summary>Everything that is stored, in memory. One thread writes, and any number read.</summary>
/// <remarks>
/// An id is added before its row or column is, so whoever reads the matrix first finds an id for each, unless it has
/// been erased. An erased id reads as null, and its number is not used again.
/// </remarks>
internal sealed class RatingTable(TableContent content) : IDisposable
{
    private static readonly Description Erased = new([], IsHidden: true);

    private readonly Lock _changing = new();
    private readonly Entries _entries = new(DynamicMatrix.From(content.Values), DynamicMatrix.From(content.Stamps));
    private readonly IdMap _types = IdMap.WithGaps(content.Types);
    private readonly RecentKeys _keys = new(content.Keys.Span);
    private long _erasures;

    public DynamicMatrix Matrix => _entries.Values;

    public IdMap Users { get; } = IdMap.WithGaps(content.Users);

    public IdMap Items { get; } = IdMap.WithGaps(content.Items);

    /// <summary>An erased item stays in it as a hidden one, for the sake of models that still have it.</summary>
    public Catalogue Catalogue { get; } = content.Catalogue;

    public long Count => Matrix.Nonzeros;

    /// <summary>How many erasures have been applied since the table was made.</summary>
    public long Erasures => Interlocked.Read(ref _erasures);

    /// <summary>Copies the table as it is between two commits. Updates wait meanwhile, and queries do not.</summary>
    public TableContent Copy(Job job)
    {
        lock (_changing)
        {
            return new(Matrix.Freeze(job), Users.CopyWithGaps(), Items.CopyWithGaps())
            {
                Stamps = _entries.Stamps.Freeze(job),
                Types = _types.CopyWithGaps(),
                Keys = _keys.ToArray(),
                Catalogue = Catalogue.Copy(),
            };
        }
    }

    /// <summary>As <see cref="Copy"/>, but only the values and their ids.</summary>
    public TableContent CopyRatings(Job job)
    {
        lock (_changing)
        {
            return new(Matrix.Freeze(job), Users.CopyWithGaps(), Items.CopyWithGaps());
        }
    }

    /// <summary>Applies records in order, and returns the places of the events whose keys were known.</summary>
    /// <exception cref="ArgumentException">A record is malformed.</exception>
    public List<int> Apply(ReadOnlySpan<byte> records)
    {
        List<int> repeats = [];
        lock (_changing)
        {
            ChangeRecords record = new(records);
            for (int place = 0; record.MoveNext(); place++)
            {
                if (record is { Kind: ChangeKind.Set or ChangeKind.Add, Key: not 0 } && !_keys.TryAdd(record.Key))
                {
                    repeats.Add(place);
                }
                else
                {
                    Apply(record);
                }
            }

            _entries.Flush();
        }

        return repeats;
    }

    /// <summary>A copy of a user's row. An unknown user's is empty.</summary>
    public History HistoryOf(string? user) =>
        History.Of(Matrix, user is not null && Users.IndexOf(user) is >= 0 and int row ? row : int.MaxValue);

    public List<DatedRating> RatingsOf(string user)
    {
        int row = Users.IndexOf(user);
        using var history = History.Of(Matrix, row < 0 ? int.MaxValue : row);
        List<DatedRating> ratings = new(history.Items.Length);
        for (int p = 0; p < history.Items.Length; p++)
        {
            if (Items[history.Items[p]] is { } item)
            {
                Stamp stamp = _entries.StampOf(row, history.Items[p]);
                ratings.Add(new(
                    new(user, item, history.Values[p]),
                    (uint)stamp.Type < _types.Count ? _types[stamp.Type] : null,
                    stamp == default ? null : DateTimeOffset.FromUnixTimeMilliseconds(stamp.Time)));
            }
        }

        return ratings;
    }

    public void Dispose() => _entries.Dispose();

    private void Apply(in ChangeRecords record)
    {
        switch (record.Kind)
        {
            case ChangeKind.Rating:
                // Removing what was never there must not add its ids.
                if (record.Value != 0 || (Users.IndexOf(record.User) >= 0 && Items.IndexOf(record.Item) >= 0))
                {
                    _entries.Set(Users.GetOrAdd(record.User), Items.GetOrAdd(record.Item), record.Value, default);
                }

                break;
            case ChangeKind.Set or ChangeKind.Add:
                ApplyEvent(record);
                break;
            case ChangeKind.Describe:
                Catalogue[Items.GetOrAdd(record.Item)] = Description.Parse(record.Text.ToString(), record.Value != 0);
                break;
            case ChangeKind.EraseUser:
                Erase(Users, record.User, _entries.ClearRow);
                break;
            case ChangeKind.EraseItem:
                Erase(Items, record.Item, ClearItem);
                break;
            default:
                throw new ArgumentException($"A record is of the unknown kind {record.Kind}.");
        }
    }

    private void ApplyEvent(in ChangeRecords record)
    {
        (int row, int column) = (Users.GetOrAdd(record.User), Items.GetOrAdd(record.Item));
        (double value, Stamp last) = _entries.Get(row, column);
        Stamp stamp = new(record.Time, NumberOf(record.Text));
        bool isLate = stamp.Time < last.Time;
        if (record.Kind is ChangeKind.Add)
        {
            double sum = Math.Clamp(value + record.Value, -Changes.LargestValue, Changes.LargestValue);
            _entries.Set(row, column, sum, isLate ? last : stamp);
        }
        else if (!isLate)
        {
            _entries.Set(row, column, record.Value, stamp);
        }
    }

    private int NumberOf(ReadOnlySpan<char> type) =>
        type.IsEmpty || _types.Count >= Stamp.MostTypes ? _types.IndexOf(type) : _types.GetOrAdd(type);

    private void ClearItem(int item)
    {
        Catalogue[item] = Erased;
        _entries.ClearColumn(item);
    }

    private void Erase(IdMap ids, ReadOnlySpan<char> id, Action<int> clear)
    {
        Interlocked.Increment(ref _erasures);
        if (ids.IndexOf(id) is >= 0 and int number)
        {
            clear(number);
            ids.Forget(number);
        }
    }
}
