using System.Globalization;
using System.Runtime.CompilerServices;

namespace Sublinear.IO;

/// <summary>An interpolated string whose numbers read the same in every culture.</summary>
[InterpolatedStringHandler]
internal ref struct Message(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler _text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    public void AppendLiteral(string text) => _text.AppendLiteral(text);

    public void AppendFormatted<T>(T value, string? format = null) => _text.AppendFormatted(value, format);

    /// <summary>The text. Call it once.</summary>
    public string Finish() => _text.ToStringAndClear();
}
