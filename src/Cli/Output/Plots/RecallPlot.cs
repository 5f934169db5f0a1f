using OxyPlot;
using Sublinear.Recommendation;

namespace Sublinear.Cli.Output.Plots;

/// <summary>What <c>evaluate --plot</c> draws: recall by the length of the list, with that of popular items.</summary>
internal static class RecallPlot
{
    public static Figure Of(Assessment found, string path)
    {
        PlotModel panel = Figure.Panel(
            "Recall", $"{Figure.Source(path)}, {Display.Count(found.Model.Users)} users",
            Figure.Counter("Length of the list", found.ModelRecalls.Length),
            Figure.Scale("Share of the hidden ratings found", from: 0));
        panel.Series.Add(Curve.Of(found.ModelRecalls, Figure.Colors[0], "Model"));
        panel.Series.Add(Curve.Of(found.PopularityRecalls, Figure.Colors[1], "Most popular"));
        return new(panel);
    }
}
