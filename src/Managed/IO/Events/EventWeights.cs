using System.Text;

namespace Sublinear.IO.Events;

/// <summary>
/// The caller's weight for each type of event, in any letter case. A type without one has the weight NaN.
/// </summary>
internal sealed class EventWeights(IReadOnlyDictionary<string, double> weights)
{
    private readonly Dictionary<string, double>.AlternateLookup<ReadOnlySpan<char>> _weights =
        new Dictionary<string, double>(weights, StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    public static EventWeights? From(ReadOptions options) => options.EventWeights is { } given ? new(given) : null;

    public bool Has(string type) => _weights.ContainsKey(type);

    public double Of(ReadOnlySpan<char> type) => _weights.TryGetValue(type, out double weight) ? weight : double.NaN;

    public double Of(ReadOnlySpan<byte> type)
    {
        Span<char> decoded = stackalloc char[32];
        return Encoding.UTF8.TryGetChars(type, decoded, out int length) ? Of(decoded[..length]) : double.NaN;
    }

    public InvalidDataException Lacks(string place, ReadOnlySpan<char> type) => Faults.Of(
        $"{place}: the event {Faults.Quote(type)} has no weight; there are weights for " +
        $"{Faults.QuoteAll(weights.Keys)}. Add it to --weights, with 0 to leave such events out.");
}
