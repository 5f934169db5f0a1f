using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Sublinear.IO.Text;

namespace Sublinear.IO.Delimited;

/// <summary>Parses the numbers of one file, holding all of them to one decimal mark.</summary>
/// <remarks>
/// 1,234 is a little over one or over a thousand. Unless the caller names the mark, a comma is taken as decimal only
/// where the file shows that it is, and as grouping only beside a decimal point in the same number.
/// </remarks>
internal sealed partial class CellNumbers
{
    private const int LongestNumber = 400;

    private readonly ReadContext _context;
    private readonly bool _stated;
    private readonly bool _semicolons;
    private char? _mark;

    /// <summary>Takes the mark from the caller, or else from the first of the sampled cells that settles it.</summary>
    public CellNumbers(string separator, IEnumerable<string> sample, ReadContext context)
    {
        _context = context;
        _stated = context.Options.DecimalComma is not null;
        _semicolons = separator == ";";
        _mark = context.Options.DecimalComma is bool comma
            ? comma ? ',' : '.'
            : sample.Where(cell => TryParse(cell, '.', out _) != TryParse(cell, ',', out _))
                .Select(cell => (char?)(TryParse(cell, '.', out _) ? '.' : ',')).FirstOrDefault();
    }

    /// <summary>Parses a number with this decimal mark, whose whole part may be grouped in threes.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, char mark, out double value)
    {
        value = 0;
        if (cell.Length is 0 or > LongestNumber || char.IsLetter(cell[0]))
        {
            return false;
        }

        int grouped = 0;
        foreach (ValueMatch match in (mark == '.' ? GroupedBeforePoint() : GroupedBeforeComma()).EnumerateMatches(cell))
        {
            grouped = match.Length;
        }

        Span<char> plain = stackalloc char[cell.Length];
        int length = 0;
        for (int at = 0; at < cell.Length; at++)
        {
            char c = cell[at];
            if (at == 0 || at >= grouped || char.IsAsciiDigit(c))
            {
                plain[length++] = c == mark ? '.' : c == '.' ? ',' : c == '\u2212' ? '-' : c;
            }
        }

        return Numbers.TryParse<char>(plain[..length], out value);
    }

    /// <summary>
    /// Parses a number that tells nothing new about the mark, and fails on any other. Threads may call it together.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryParsePlain(ReadOnlySpan<byte> cell, out double value) => _mark == '.'
        ? Numbers.TryParse(cell, out value)
        : TryParseWithoutPoint(cell, out value);

    /// <summary>The cell's number, or NaN if it is none.</summary>
    /// <exception cref="InvalidDataException">It is a number, but which one depends on the decimal mark.</exception>
    public double Parse(ReadOnlySpan<char> cell, long line, int column)
    {
        if (Numbers.TryParse(cell, out double value) && (_mark == '.' || !cell.Contains('.')))
        {
            return value;
        }

        bool byPoint = TryParse(cell, '.', out double pointValue);
        bool byComma = TryParse(cell, ',', out double commaValue);
        if (byPoint == byComma && pointValue == commaValue)
        {
            return byPoint ? pointValue : double.NaN;
        }

        if (!byPoint && !byComma)
        {
            return double.NaN;
        }

        // Where both readings are possible, the cell has a single point or comma before three digits.
        char mark = byPoint && byComma ? cell.Contains('.') ? '.' : ',' : byPoint ? '.' : ',';
        bool doubtful = byPoint && byComma && mark == ',' && !_semicolons;
        if (_mark is null && byPoint && byComma && mark == '.' && _semicolons)
        {
            _context.Warn(
                $"The point in {Faults.Quote(cell)} on line {line} was read as decimal. " +
                $"If it groups thousands, pass --decimal comma.");
        }

        _mark ??= doubtful ? null : mark;
        if (_mark == mark || (_stated && byPoint && byComma))
        {
            return _mark == '.' ? pointValue : commaValue;
        }

        string fault = _mark is null ? "could have a decimal comma or a thousands separator"
            : $"does not fit a file whose decimal mark is a {(_mark == '.' ? "point" : "comma")}";
        throw Faults.At(line, column + 1, $"{Faults.Quote(cell)} {fault}. Correct it, or pass --decimal point|comma.");
    }

    private bool TryParseWithoutPoint(ReadOnlySpan<byte> cell, out double value)
    {
        value = 0;
        if (cell.Length > 32 || cell.Contains((byte)'.'))
        {
            return false;
        }

        Span<byte> pointed = stackalloc byte[32];
        cell.Replace(pointed, (byte)',', (byte)'.');
        return Numbers.TryParse(_mark == ',' ? pointed[..cell.Length] : cell, out value);
    }

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}([,' \u00a0\u202f\u2019][0-9]{3})+(?=\.|$)")]
    private static partial Regex GroupedBeforePoint();

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}([.' \u00a0\u202f\u2019][0-9]{3})+(?=,|$)")]
    private static partial Regex GroupedBeforeComma();
}
