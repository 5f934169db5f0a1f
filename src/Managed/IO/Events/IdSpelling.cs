using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using Sublinear.IO.Delimited;
using Sublinear.Matrices;

namespace Sublinear.IO.Events;

/// <summary>Undoes what programs do to ids on their way through a file. Otherwise an id is exactly its text.</summary>
internal static partial class IdSpelling
{
    private const string Blanks = "\u00a0\u2007\u2009\u202f\u3000";
    private const string Invisibles = "\u200b\u2060\ufeff";

    private static readonly SearchValues<char> Unseen = SearchValues.Create(Blanks + Invisibles + "\r\n");

    /// <summary>The digits of a whole number, if the id is one or is one saved as a float; otherwise null.</summary>
    public static string? Whole(string id) =>
        CellKinds.IsDigits(id.AsSpan(id.StartsWith('-') ? 1 : 0)) ? id
        : Float().IsMatch(id)
            && decimal.TryParse(
                id.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            && decimal.IsInteger(number) && !IsRounded(id, number)
            ? number.ToString("F0", CultureInfo.InvariantCulture)
        : null;

    /// <summary>
    /// The ids of a column. If all are whole numbers, those saved as floats lose their fraction; and all lose spaces
    /// at their ends. Where that makes two ids one, the numbers that stand for them are changed to suit.
    /// </summary>
    public static IdMap Settle(string[] ids, Span<int> numbers, string kind, ReadContext context)
    {
        bool floats = false, unseen = false;
        foreach (string id in ids)
        {
            if (!char.IsAsciiDigit(id[0]) && CellKinds.IsMissing(id))
            {
                context.Warn(
                    $"{Faults.Quote(id)} was taken as one of the {kind}, though it may mean that there is none.");
            }

            if (!CellKinds.IsDigits(id))
            {
                floats |= id.AsSpan().ContainsAny('.', ',');
                unseen |= id.AsSpan().ContainsAny(Unseen);
            }
        }

        if (unseen)
        {
            WarnOfLookalikes(ids, kind, context);
        }

        floats = floats && Array.TrueForAll(ids, id => Whole(id.Trim()) is not null || CellKinds.IsMissing(id));
        if (!floats && !unseen)
        {
            return IdMap.OfDistinct(ids, context.Job);
        }

        IdMap settled = new();
        int[] places = Array.ConvertAll(ids, id => settled.GetOrAdd((floats ? Whole(id.Trim()) : null) ?? id.Trim()));
        foreach (ref int number in settled.Count < ids.Length ? numbers : [])
        {
            number = places[number];
        }

        return settled;
    }

    /// <summary>Some of a file's ids, spelled as floats where a model was saved with them so.</summary>
    public static IEnumerable<string> AsIn(IdMap model, IdMap file, IEnumerable<string> ids)
    {
        Dictionary<string, string> floats = [];
        foreach (string id in model)
        {
            if (Whole(id) is { } whole && whole != id && model.IndexOf(whole) < 0 && file.IndexOf(id) < 0)
            {
                floats.TryAdd(whole, id);
            }
        }

        return ids.Select(id => floats.GetValueOrDefault(id, id));
    }

    // A spreadsheet shows a long id as 1.23457E+11, and its last digits are lost. NumPy writes all of them.
    private static bool IsRounded(string id, decimal number) =>
        id.AsSpan().IndexOfAny('e', 'E') is >= 0 and int end
        && id[..end].Count(char.IsAsciiDigit) <= Math.Log10((double)Math.Abs(number));

    private static void WarnOfLookalikes(string[] ids, string kind, ReadContext context)
    {
        Dictionary<string, string> seen = [];
        foreach (string id in ids)
        {
            string look =
                string.Concat(id.Where(c => !Invisibles.Contains(c)).Select(c => Blanks.Contains(c) ? ' ' : c));
            if (!seen.TryAdd(look = look.Trim(), id))
            {
                string fate = id.Trim() == seen[look].Trim() ? "taken as one" : "kept apart";
                context.Warn(
                    $"Two {kind} look like {Faults.Quote(look)}, and differ only by a no-break space or another " +
                    $"character that does not show. They were {fate}.");
                return;
            }
        }
    }

    // Three zeros, as in 1.000, may be thousands.
    [GeneratedRegex(@"^-?(0|[1-9][0-9]{0,19})[.,]((?!000$)0+|[0-9]+[eE][-+]?[0-9]{1,3})$")]
    private static partial Regex Float();
}
