using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>What a column's name and its first cells show about it.</summary>
internal sealed class ColumnProfile
{
    private const int MostColumns = 200;
    private const int DatesTried = 20;

    private readonly Layout _layout;
    private readonly double[] _numbers;

    public ColumnProfile(Layout layout, int index)
    {
        (_layout, Index) = (layout, index);
        Name = layout.Names is { } names ? ColumnName.Parse(names[index]) : default;
        Filled = [.. layout.Sampled(index).Where(cell => !CellKinds.IsMissing(cell))];
        _numbers = [.. Filled.Select(cell => CellKinds.Number(cell)).Where(double.IsFinite)];
        HoldsDates = !HoldsNumbers
            && 2 * Filled.Take(DatesTried).Count(cell => TimeCells.IsDate(cell)) > Math.Min(DatesTried, Filled.Length);
    }

    public int Index { get; }

    public ColumnName Name { get; }

    /// <summary>The sampled cells that are not empty or marked as missing.</summary>
    public string[] Filled { get; }

    public bool HoldsDates { get; }

    public string Description => _layout.Describe(Index);

    /// <summary>The column as an option would give it.</summary>
    public string Choice =>
        _layout.Names?[Index] is { Length: > 0 } name
            ? ColumnName.Untyped(name)
            : FormattableString.Invariant($"{Index + 1}");

    public bool HoldsNumbers => _numbers.Length > 0 && 2 * _numbers.Length >= Filled.Length;

    // A few codes, such as 12E3, look like fractions or huge numbers by chance.
    public bool HoldsFractions =>
        HoldsNumbers && 20 * _numbers.Count(number => !double.IsInteger(number)) > _numbers.Length;

    public bool HoldsIds => Filled.Length > 0 && !HoldsFractions && !HoldsDates;

    /// <summary>Whether the cells are Unix times from 1992 to 2039, in any unit.</summary>
    public bool HoldsUnixTimes => HoldsNumbers && ((double[])[1, 1e3, 1e6, 1e9]).Any(unit =>
        10 * _numbers.Count(number => number / unit is >= 7e8 and < 2.2e9) > 9 * _numbers.Length);

    /// <summary>Whether the cells are dates such as 20240131.</summary>
    public bool HoldsPackedDates => HoldsNumbers && _numbers.All(number => !double.IsNaN(TimeCells.Unpack(number)));

    public bool HoldsTimes => HoldsDates || HoldsUnixTimes || HoldsPackedDates;

    public bool HoldsEventTypes => Filled.Length
        < 2 * Filled.Count(cell => cell.Length < 20 && Vocabulary.EventTypes.Contains(Vocabulary.Squash(cell)));

    /// <summary>Whether the numbers fit a scale of ratings.</summary>
    public bool HoldsSmallNumbers => HoldsNumbers && _numbers.All(number => Math.Abs(number) <= 10);

    /// <summary>
    /// Whether the numbers are large and close together, as years and serial numbers are, and counts are not.
    /// </summary>
    public bool HoldsCodes =>
        _numbers.Length > 1 && !HoldsFractions && _numbers.Min() >= 1000 && _numbers.Max() < 1.5 * _numbers.Min();

    public bool HoldsOnlyZeros => _numbers.All(number => number == 0);

    public bool HasGaps => Filled.Length < _layout.Body.Count;

    public bool Recurs => Filled.Distinct().Count() < Filled.Length;

    public bool NumbersTheLines => Filled.Length > 2 && Heading.CountsUp(Filled, 0, 1);

    /// <summary>The columns that a log can be told by. It would take long to look at all of a wide table's.</summary>
    public static ColumnProfile[] OfFirst(Layout layout) =>
        [.. Enumerable.Range(0, Math.Min(layout.Width, MostColumns)).Select(index => new ColumnProfile(layout, index))];

    /// <summary>Whether the two columns spell the same things, as an item's id and its name do.</summary>
    public bool Mirrors(ColumnProfile other) => Confirmations(other) >= 0 && other.Confirmations(this) >= 0;

    /// <summary>
    /// Whether the column describes what is in another, as a category or a price does an item. Ratings agree by chance,
    /// so small numbers need more proof.
    /// </summary>
    public bool Describes(ColumnProfile key) =>
        Filled.Distinct().Skip(1).Any() && Confirmations(key) >= (_numbers.All(number => number <= 100) ? 8 : 1);

    /// <summary>
    /// How often a key comes back with the same cell in this column, or -1 if one comes back with another.
    /// </summary>
    private int Confirmations(ColumnProfile key)
    {
        Dictionary<string, string> seen = [];
        int confirmations = 0;
        foreach (SampledRecord record in _layout.Body.Where(record => record[Index] != "" && record[key.Index] != ""))
        {
            if (!seen.TryAdd(record[key.Index], record[Index]))
            {
                if (seen[record[key.Index]] != record[Index])
                {
                    return -1;
                }

                confirmations++;
            }
        }

        return confirmations;
    }
}
