namespace Sublinear.IO.Events;

/// <summary>
/// The events of the plain lines that start a piece of text. Its buffers serve one piece after another.
/// </summary>
internal sealed class PlainPiece
{
    private double[] _values = [];
    private double[] _times = [];

    /// <summary>The length of the plain lines.</summary>
    public int Bytes { get; set; }

    /// <summary>Their number, with blank ones.</summary>
    public int Lines { get; set; }

    /// <summary>The number of events. Lowering it keeps the first ones.</summary>
    public int Count
    {
        get;
        set
        {
            field = value;
            if (value > _values.Length)
            {
                (_values, _times) = (new double[value + (value / 4)], new double[value + (value / 4)]);
            }
        }
    }

    public PieceIds Users { get; } = new();

    public PieceIds Items { get; } = new();

    public Span<double> Values => _values.AsSpan(0, Count);

    public Span<double> Times => _times.AsSpan(0, Count);
}
