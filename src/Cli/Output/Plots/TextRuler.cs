using OxyPlot;

namespace Sublinear.Cli.Output.Plots;

/// <summary>
/// Measures text for the layout, and draws nothing. The viewer picks the font, so this leaves room for a wide one.
/// </summary>
internal sealed class TextRuler : ClippingRenderContext
{
    private const double LineHeight = 1.3;
    private const double LetterWidth = 0.65;
    private const char FirstIdeograph = '\u2e80';

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new(fontSize * text.Sum(letter => letter < FirstIdeograph ? LetterWidth : 1), fontSize * LineHeight);

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize) => throw new NotSupportedException();

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) =>
        throw new NotSupportedException();

    protected override void SetClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    protected override void ResetClip() => throw new NotSupportedException();
}
