using System.CommandLine;
using System.Globalization;
using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace Sublinear.Cli.Output.Plots;

/// <summary>Panels side by side in one SVG picture, and the look that they share.</summary>
internal sealed class Figure(params IPlotModel[] panels) : IPlotModel
{
    private const int PanelWidth = 640;
    private const int PanelHeight = 480;
    private const int LongestLabel = 40;

    /// <summary>Okabe and Ito's colours, which people who are colour-blind can tell apart too.</summary>
    public static readonly OxyColor[] Colors =
    [
        .. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000 #F0E442 #999999 #663300".Split(' ')
            .Select(OxyColor.Parse),
    ];

    OxyColor IPlotModel.Background => OxyColors.White;

    /// <summary><c>--plot</c>, which refuses a format that it cannot write before any work starts.</summary>
    public static Option<string?> Option(string subject) => Declare.Parsed<string?>(
        "--plot", "FILE.svg", $"Draw {subject} in this file.", required: false, "a file whose name ends in .svg",
        path => path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) ? path : null);

    /// <summary>An empty panel. Its legend lists the series that have titles.</summary>
    public static PlotModel Panel(string title, string subtitle, LinearAxis across, LinearAxis up)
    {
        (across.Position, up.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        return new()
        {
            Title = title,
            Subtitle = subtitle,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultColors = Colors,
            Culture = CultureInfo.InvariantCulture,
            Padding = new(16),
            PlotAreaBorderColor = OxyColors.Gray,
            Axes = { across, up },
            Legends =
            {
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomCenter,
                    LegendOrientation = LegendOrientation.Horizontal,
                },
            },
        };
    }

    /// <summary>An axis that spans its data, or starts at a given value.</summary>
    public static LinearAxis Scale(string title, double from = double.NaN) => new()
    {
        Title = title,
        Minimum = from,
        MinimumPadding = 0.08,
        MaximumPadding = 0.08,
        AxisTitleDistance = 10,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColors.Gainsboro,
        MinorTickSize = 0,
        LabelFormatter = Display.Number,
    };

    /// <summary>An axis of so many whole numbers.</summary>
    public static LinearAxis Counter(string title, int count, int first = 1)
    {
        LinearAxis axis = Scale(title, from: first - 0.5);
        (axis.Maximum, axis.MinimumMajorStep) = (axis.Minimum + count, 1);
        return axis;
    }

    /// <summary>A user's text, shortened, without what XML cannot hold or OxyPlot would set as a formula.</summary>
    public static string Label(string text)
    {
        const string WordJoiner = "\u2060";
        string[] letters = [.. Display.Text(text).EnumerateRunes().Select(Legal)];
        string shown = string.Concat(letters.Length > LongestLabel ? [.. letters[..LongestLabel], "…"] : letters);
        return shown.Replace("{", WordJoiner + "{", StringComparison.Ordinal);

        static string Legal(Rune letter) => $"{(letter.Value is 0xfffe or 0xffff ? Rune.ReplacementChar : letter)}";
    }

    /// <summary>The name of an input, for a subtitle.</summary>
    public static string Source(string path) =>
        path == "-" ? "standard input" : Label(Path.GetFileName(Path.TrimEndingDirectorySeparator(path)));

    public void Write(Stream stream)
    {
        SvgExporter.Export(this, stream, panels.Length * PanelWidth, PanelHeight, isDocument: false, new TextRuler());

        // OxyPlot would draw its failure, stack trace and all, and call that the picture.
        if (panels.OfType<PlotModel>().Select(panel => panel.GetLastPlotException()).OfType<Exception>()
            .FirstOrDefault() is { } failure)
        {
            throw new InvalidOperationException($"The plot could not be drawn: {failure.Message}", failure);
        }
    }

    void IPlotModel.Update(bool updateData) => Array.ForEach(panels, panel => panel.Update(updateData));

    void IPlotModel.AttachPlotView(IPlotView plotView) => throw new NotSupportedException("A figure is for files.");

    void IPlotModel.Render(IRenderContext rc, OxyRect rect)
    {
        foreach ((int place, IPlotModel panel) in panels.Index())
        {
            panel.Render(rc, new(place * PanelWidth, 0, PanelWidth, PanelHeight));
        }
    }
}
