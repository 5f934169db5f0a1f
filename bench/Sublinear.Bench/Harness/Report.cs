namespace Sublinear.Bench.Harness;

/// <summary>One contender's result.</summary>
/// <param name="Name">Who it is, with its settings.</param>
/// <param name="Seconds">Its time.</param>
/// <param name="Bytes">How far it raised the process's resident memory, if that was measured.</param>
/// <param name="Accuracy">How right its answer was.</param>
internal sealed record Row(string Name, double Seconds, long? Bytes, string Accuracy);

/// <summary>Prints Markdown tables.</summary>
internal static class Report
{
    /// <summary>Prints rows with each one's time as a multiple of the first's.</summary>
    public static void Compare(string title, params IReadOnlyList<Row> rows) => Table(
        title,
        ["contender", "time", "time / first row", "memory", "accuracy"],
        rows.Select(row => new[] { row.Name, Time(row.Seconds), Figure(row.Seconds / rows[0].Seconds), Memory(row.Bytes), row.Accuracy }));

    public static void Table(string title, string[] headers, IEnumerable<string[]> rows)
    {
        string[][] lines = [headers, [.. headers.Select(_ => "---")], .. rows];
        Console.WriteLine(
            $"**{title}**\n\n{string.Concat(lines.Select(cells => $"| {string.Join(" | ", cells)} |\n"))}");
    }

    public static string Time(double seconds) => seconds switch
    {
        < 1e-6 => $"{Figure(seconds * 1e9)} ns",
        < 1e-3 => $"{Figure(seconds * 1e6)} µs",
        < 1 => $"{Figure(seconds * 1e3)} ms",
        _ => $"{Figure(seconds)} s",
    };

    /// <summary>About three significant digits.</summary>
    public static string Figure(double value) => value switch
    {
        >= 100 => $"{value:N0}",
        >= 10 => $"{value:F1}",
        >= 0.1 => $"{value:F2}",
        _ => $"{value:G2}",
    };

    public static string Memory(long? bytes) => bytes switch
    {
        null => "",
        < 1_000_000 => "< 1 MB",
        _ => $"{bytes / 1e6:N0} MB",
    };
}
