using System.CommandLine;
using System.Globalization;
using Sublinear.IO;

namespace Sublinear.Cli;

/// <summary>The options that say how to read a matrix file. Every command takes them.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<MatrixFormat?> _format =
        Declare.Choice<MatrixFormat>("--format", "The input's format. Default: found from its content.", Word);

    private readonly Option<MissingValues?> _missing =
        Declare.Choice<MissingValues>("--missing", "What to do with an empty or bad cell. Default: error.");

    private readonly Option<bool> _header =
        Declare.Flag("--header", "The first line names the columns. Default: detected.");
    private readonly Option<bool> _noHeader = Declare.Flag("--no-header", "The first line is data.");
    private readonly Option<DecimalMark?> _decimal =
        Declare.Choice<DecimalMark>("--decimal", "The decimal mark. Default: detected.");

    private readonly Option<string[]> _ignore = new("--ignore")
    {
        Description = "A table's column to leave out, by name or position from 1. May be repeated.",
        HelpName = "COLUMN",
    };

    private readonly Option<string?> _user =
        Declare.Text("--user-column", "COLUMN", "The column of a ratings file that holds users.");
    private readonly Option<string?> _item = Declare.Text("--item-column", "COLUMN", "The column that holds items.");
    private readonly Option<string?> _rating =
        Declare.Text("--rating-column", "COLUMN", "The column that holds ratings, or 'none'.");
    private readonly Option<string?> _time =
        Declare.Text("--time-column", "COLUMN", "The column that holds times, or 'none'.");
    private readonly Option<string?> _event =
        Declare.Text("--event-column", "COLUMN", "The column that holds types of events.");
    private readonly Option<Dictionary<string, double>?> _weights = Declare.Parsed(
        "--weights", "TYPE=W,...", "The value of each type of event. A user's values for an item add up.", false,
        "each type once with a number, as in view=1,cart=3", ParseWeights);

    private readonly Option<bool> _sum = Declare.Flag(
        "--sum-repeats", "Add up repeated ratings. Default: the last wins.");

    private enum DecimalMark
    {
        Point,
        Comma,
    }

    public Option[] All =>
    [
        _format, _missing, _header, _noHeader, _decimal, _ignore, _user, _item, _rating, _time, _event, _weights, _sum,
    ];

    /// <summary>A format as the command line spells it.</summary>
    public static string Word(MatrixFormat format) => format switch
    {
        MatrixFormat.MatrixMarket => "mtx",
        MatrixFormat.LibSvm => "libsvm",
        MatrixFormat.BagOfWords => "bow",
        _ => Declare.Word(format),
    };

    public ReadOptions From(Invocation run) => ParquetFile.Enable(null) with
    {
        Format = run.Get(_format),
        Missing = run.Get(_missing) ?? MissingValues.Error,
        HasHeader = (run.Get(_header), run.Get(_noHeader)) switch
        {
            (true, true) => throw new UsageException("Give --header or --no-header, not both."),
            (false, false) => null,
            (bool header, _) => header,
        },
        DecimalComma = run.Get(_decimal) is { } mark ? mark == DecimalMark.Comma : null,
        IgnoredColumns = run.Get(_ignore) ?? [],
        UserColumn = run.Get(_user),
        ItemColumn = run.Get(_item),
        RatingColumn = run.Get(_rating),
        TimeColumn = run.Get(_time),
        EventColumn = run.Get(_event),
        EventWeights = run.Get(_weights),
        SumRepeats = run.Get(_sum),
        SkipsTimes = true,
        Threads = run.Threads,
    };

    private static Dictionary<string, double>? ParseWeights(string text)
    {
        Dictionary<string, double> weights = new(StringComparer.OrdinalIgnoreCase);
        return text.Split(',').All(pair =>
            pair.Split('=', StringSplitOptions.TrimEntries) is [string type, string number]
            && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double weight)
            && double.IsFinite(weight) && weights.TryAdd(type, weight)) ? weights : null;
    }
}
