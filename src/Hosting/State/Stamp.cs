namespace Sublinear.Hosting.State;

/// <summary>The time and type of a pair's latest event, packed so that a matrix can hold them. Zero is none.</summary>
internal readonly record struct Stamp(double Packed)
{
    /// <summary>How many types can be told apart. Any further one is stored as no type.</summary>
    public const int MostTypes = Radix - 1;

    private const int Radix = 1024;

    // Later than this, in the year 2248, a stamp would not fit a double's digits.
    private const long LatestTime = (1L << 43) - 1;

    public Stamp(long time, int type)
        : this((Math.Clamp(time, 1, LatestTime) * Radix) + type + 1)
    {
    }

    /// <summary>Milliseconds since 1970.</summary>
    public long Time => Math.Clamp((long)Packed / Radix, 0, LatestTime);

    /// <summary>The type's number, or -1.</summary>
    public int Type => (int)((long)Packed % Radix) - 1;
}
