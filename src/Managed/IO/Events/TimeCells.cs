using System.Globalization;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using Sublinear.IO.Delimited;
using Sublinear.IO.Text;

namespace Sublinear.IO.Events;

/// <summary>Parses one column's times to seconds since 1970. A time without a zone is taken as UTC.</summary>
/// <remarks>
/// Whether 01/02/2024 starts with the day may show only far down the column. So such a date is first read with the
/// month first, and <see cref="Finish"/> turns it round. Threads may parse together: they only ever set a flag.
/// </remarks>
internal sealed partial class TimeCells(ColumnProfile column)
{
    private const int Longest = 48;
    private const int Day = 86_400;
    private const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;

    // Those that the runtime does not find by itself: of Twitter and the date command, C, web servers, and ISO's short.
    private static readonly string[] Spellings =
    [
        "ddd MMM d HH:mm:ss zzz yyyy", "ddd MMM d HH:mm:ss yyyy", "ddd MMM d HH:mm:ss Z yyyy",
        "d/MMM/yyyy:HH:mm:ss zzz", "yyyyMMddTHHmmssK", "yyyyMMdd HH:mm:ss", "yyyy-MM-dd HH", "MM d, yyyy",
    ];

    private readonly bool _packed = column.HoldsPackedDates;
    private int _orders;

    /// <summary>What a date shows about the order of its day and month.</summary>
    [Flags]
    private enum Order
    {
        Indifferent = 0,
        DayFirst = 1,
        MonthFirst = 2,
        Either = 4,
        AnotherSpelling = 8,
    }

    public static double Seconds(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalSeconds;

    public static bool IsDate(ReadOnlySpan<char> cell) => !double.IsNaN(ParseDate(cell, out _));

    /// <summary>The time of a number such as 20240131 or 20240131235900, or NaN.</summary>
    public static double Unpack(double number) => number switch
    {
        >= 1900_01_01 and < 2100_01_01 => Unpack(number * 1e6),
        >= 1900_01_01_000000 and < 2100_01_01_000000 when (long)number is long digits => Compose(
            (int)(digits / 1_00_00_000000), (int)(digits / 1_00_000000 % 100), (int)(digits / 1_000000 % 100),
            (int)(digits / 10000 % 100), (int)(digits / 100 % 100), (int)(digits % 100)),
        _ => double.NaN,
    };

    /// <summary>The cell's time, or NaN.</summary>
    public double Parse(ReadOnlySpan<char> cell)
    {
        int end = 0;
        if (Numbers.TryScanShort(cell, ref end, out double number) && end == cell.Length)
        {
            return FromNumber(number);
        }

        double time = ParseDate(cell, out Order order);
        Note(order, time);
        return double.IsNaN(time) ? FromNumber(CellKinds.Number(cell)) : time;
    }

    /// <summary>The cell's time, or NaN. A plain ISO date takes a short way.</summary>
    public double Parse(ReadOnlySpan<byte> cell)
    {
        if (ParseIso(cell) is var time && !double.IsNaN(time))
        {
            Note(Order.AnotherSpelling, time);
            return time;
        }

        Span<char> decoded = stackalloc char[Longest];
        return Encoding.UTF8.TryGetChars(cell, decoded, out int length)
            ? Parse(decoded[..length].Trim())
            : Parse(Encoding.UTF8.GetString(cell).AsSpan().Trim());
    }

    /// <summary>From 1973 to 5138, a Unix time's size tells whether it counts seconds or smaller parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FromNumber(double number) => _packed ? Unpack(number)
        : number < 1e11 ? number
        : number / (number < 1e14 ? 1e3 : number < 1e17 ? 1e6 : 1e9);

    /// <summary>Settles what only the whole column shows, and tells of cells that were no times.</summary>
    public void Finish(Span<double> times, ReadContext context)
    {
        // Dots stand only in dates that start with the day.
        var seen = (Order)_orders;
        bool dayFirst = seen == (Order.Either | Order.DayFirst)
            || (seen == Order.Either && column.Filled.Any(cell => cell.Count('.') >= 2));
        if (seen.HasFlag(Order.Either) && !dayFirst
            && (seen.HasFlag(Order.DayFirst) || !seen.HasFlag(Order.MonthFirst)))
        {
            context.Warn(
                $"Some dates in {column.Description} could start with the day or the month, and were read with the " +
                $"month first. To settle it, write them as 2024-01-31.");
        }
        else if (dayFirst)
        {
            foreach (ref double time in times)
            {
                time = double.IsNaN(time) ? time : SwapDayAndMonth(time);
            }
        }

        if (!times.IsEmpty && TensorPrimitives.IsNaNAny<double>(times))
        {
            int bad = times.Count(double.NaN);
            context.Warn($"Lines with no time in {column.Description}: {bad:N0}. They were kept, without one.");
        }
    }

    private static double SwapDayAndMonth(double time)
    {
        var date = DateTimeOffset.FromUnixTimeSeconds((long)Math.Floor(time / Day) * Day);
        return date.Day > 12 ? time : time - Seconds(date) + Compose(date.Year, date.Day, date.Month, 0, 0, 0);
    }

    private static double Compose(int year, int month, int day, int hour, int minute, int second) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
        && hour is >= 0 and < 24 && minute is >= 0 and < 60 && second is >= 0 and < 60
            ? Seconds(new(year, month, day, hour, minute, second, TimeSpan.Zero))
            : double.NaN;

    /// <summary>The time of 2024-01-31, or of that with 23:59:00, perhaps a fraction, and Z or UTC; else NaN.</summary>
    private static double ParseIso(ReadOnlySpan<byte> cell)
    {
        if (cell is not [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _, .. var clock])
        {
            return double.NaN;
        }

        (int year, int month, int day) = (Digits(cell[..4]), Digits(cell[5..7]), Digits(cell[8..10]));
        if (clock is not [(byte)' ' or (byte)'T', _, _, (byte)':', _, _, (byte)':', _, _, .. var rest])
        {
            return clock.IsEmpty ? Compose(year, month, day, 0, 0, 0) : double.NaN;
        }

        int end = 0;
        double fraction = 0;
        return (rest is not [(byte)'.', ..] || Numbers.TryScanShort(rest, ref end, out fraction))
            && (rest[end..] is [] or [(byte)'Z'] || rest[end..].SequenceEqual(" UTC"u8)
                || rest[end..].SequenceEqual("+00:00"u8))
            ? Compose(year, month, day, Digits(clock[1..3]), Digits(clock[4..6]), Digits(clock[7..9])) + fraction
            : double.NaN;

        static int Digits(ReadOnlySpan<byte> text)
        {
            (int at, long number) = (0, 0);
            return Numbers.ScanDigits(text, ref at, ref number) == text.Length ? (int)number : -1;
        }
    }

    private static double ParseDate(ReadOnlySpan<char> cell, out Order order)
    {
        order = Order.AnotherSpelling;
        Span<byte> ascii = stackalloc byte[Longest];
        if (cell.Length is < 6 or > Longest || !cell.ContainsAnyInRange('0', '9') || CellKinds.IsDigits(cell))
        {
            return double.NaN;
        }

        if (Encoding.ASCII.TryGetBytes(cell, ascii, out int length) && ParseIso(ascii[..length]) is var iso
            && !double.IsNaN(iso))
        {
            return iso;
        }

        string text = cell.ToString().Replace("UTC", "Z", StringComparison.OrdinalIgnoreCase);
        if (YearLast().Match(text) is { Success: true, Groups: [_, { } left, _, { } right, { } year, { } clock] })
        {
            (double first, double second) = (CellKinds.Number(left.ValueSpan), CellKinds.Number(right.ValueSpan));
            order = first > 12 ? Order.DayFirst
                : second > 12 ? Order.MonthFirst
                : first == second ? Order.Indifferent
                : Order.Either;
            text = first > 12 ? $"{right}/{left}/{year}{clock}" : $"{left}/{right}/{year}{clock}";
        }
        else if (!WholeDate().IsMatch(text))
        {
            // The runtime would complete 12:30 or March 5 from today's date.
            return double.NaN;
        }

        return DateTimeOffset.TryParseExact(
            text, Spellings, CultureInfo.InvariantCulture, Styles, out DateTimeOffset time)
            || DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Styles, out time)
            ? Seconds(time)
            : double.NaN;
    }

    [GeneratedRegex(@"^([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2})($|[ T,].*)")]
    private static partial Regex YearLast();

    [GeneratedRegex(
        @"^[12][0-9]{3}([-/.][0-9]{1,2}[-/.][0-9]|[0-9]{4}[T ][0-9])|^[0-9]{2} [0-9]{1,2}, [0-9]{4}$"
        + @"|[0-9][-/. ]*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/., ]+[0-9]{2}"
        + @"|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]+[0-9]{1,2}\b.*[0-9]{4}",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WholeDate();

    private void Note(Order order, double time)
    {
        if (!double.IsNaN(time) && Volatile.Read(ref _orders) is int seen && (seen & (int)order) != (int)order)
        {
            Interlocked.Or(ref _orders, (int)order);
        }
    }
}
