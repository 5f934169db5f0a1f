using OxyPlot;
using OxyPlot.Series;

namespace Sublinear.Cli.Output.Plots;

/// <summary>A line through values at 1, 2, 3 and so on, with a dot on each while there is room.</summary>
internal static class Curve
{
    private const int MostDots = 60;

    public static LineSeries Of(IReadOnlyList<double> values, OxyColor color, string? title = null)
    {
        LineSeries line = new()
        {
            Title = title,
            Color = color,
            MarkerFill = color,
            MarkerType = values.Count <= MostDots ? MarkerType.Circle : MarkerType.None,
        };
        line.Points.AddRange(values.Select((value, i) => new DataPoint(i + 1, value)));
        return line;
    }
}
