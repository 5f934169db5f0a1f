using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Cli.Output.Plots;

/// <summary>What <c>svd --plot</c> draws: the singular values, and the rows in the first two components.</summary>
internal static class SvdPlot
{
    private const int MostPoints = 3000;
    private const int MostNames = 30;

    public static Figure Of(SvdResult model, MatrixData data, string path) =>
        new(Spectrum(model, Figure.Source(path)), Components(model, data));

    private static PlotModel Spectrum(SvdResult model, string source)
    {
        PlotModel panel = Figure.Panel(
            "Spectrum", model.Mean.IsEmpty ? source : $"{source}, centred", Figure.Counter("Component", model.Rank),
            Figure.Scale("Singular value", from: 0));
        panel.Series.Add(Curve.Of(model.SingularValues.ToArray(), Figure.Colors[0]));
        return panel;
    }

    private static PlotModel Components(SvdResult model, MatrixData data)
    {
        int all = data.Matrix.Rows, shown = Math.Min(all, MostPoints);
        int[] rows = [.. Enumerable.Range(0, shown).Select(i => (int)((long)i * all / shown))];
        DenseMatrix coordinates = model.Transform(data.Matrix.SelectRows(rows));
        bool plane = model.Rank > 1;
        Point[] points =
            [.. rows.Select((row, i) => new Point(row, coordinates[i, 0], plane ? coordinates[i, 1] : row))];

        PlotModel panel = Figure.Panel(
            plane ? "First two components" : "First component",
            shown < all ? $"{Display.Count(shown)} of {Display.Count(all)} rows, evenly spaced" : "Every row",
            Figure.Scale("Component 1"), plane ? Figure.Scale("Component 2") : Figure.Counter("Row", all, first: 0));
        foreach ((int place, IGrouping<string?, Point> group) in ByClass(points, data).Index())
        {
            panel.Series.Add(Dots(group, Figure.Colors[place]));
        }

        if (data.RowIds is { } ids && shown <= MostNames)
        {
            double middle = (points.Min(point => point.X) + points.Max(point => point.X)) / 2;
            Array.ForEach(points, point => panel.Annotations.Add(Name(point, ids[point.Row], point.X > middle)));
        }

        return panel;
    }

    /// <summary>The points under their labels, if there is a colour for each; otherwise all under no name.</summary>
    private static IEnumerable<IGrouping<string?, Point>> ByClass(Point[] points, MatrixData data)
    {
        return data.Labels.IsEmpty || points.DistinctBy(LabelOf).Count() > Figure.Colors.Length
            ? points.GroupBy(_ => (string?)null)
            : points.OrderBy(LabelOf).GroupBy(point => (string?)NameOf(LabelOf(point)));

        double LabelOf(Point point) => data.Labels.Span[point.Row];

        string NameOf(double label) => data.Classes is { } names ? Figure.Label(names[(int)label]) : $"{label}";
    }

    private static ScatterSeries Dots(IGrouping<string?, Point> group, OxyColor color)
    {
        ScatterSeries dots = new()
        {
            Title = group.Key,
            MarkerType = MarkerType.Circle,
            MarkerSize = 2.5,
            MarkerFill = OxyColor.FromAColor(170, color),
        };
        dots.Points.AddRange(group.Select(point => new ScatterPoint(point.X, point.Y)));
        return dots;
    }

    /// <summary>A name beside its point, on the side that has more room.</summary>
    private static TextAnnotation Name(Point point, string id, bool toLeft) => new()
    {
        Text = Figure.Label(id),
        TextPosition = new(point.X, point.Y),
        TextHorizontalAlignment = toLeft ? HorizontalAlignment.Right : HorizontalAlignment.Left,
        TextVerticalAlignment = VerticalAlignment.Middle,
        Offset = new(toLeft ? -6 : 6, 0),
        StrokeThickness = 0,
    };

    private sealed record Point(int Row, double X, double Y);
}
