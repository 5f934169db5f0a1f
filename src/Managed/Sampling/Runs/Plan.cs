namespace Sublinear.Sampling;

/// <summary>The size of one attempt.</summary>
/// <param name="Lines">How many rows, and how many columns, span the result.</param>
/// <param name="Samples">How many indices estimate each sum over a dimension.</param>
internal readonly record struct Effort(int Lines, int Samples);

/// <summary>A result, and its error on data that it was not fitted to.</summary>
internal sealed record Checked<T>(T Result, ErrorParts Error);

/// <summary>The way to a result by reading everything.</summary>
/// <param name="Cost">About how many entries it reads.</param>
/// <param name="Run">Computes the result.</param>
internal sealed record Passes<T>(double Cost, Func<Checked<T>> Run);

/// <summary>How a job reaches its result, for <see cref="SampleQueryRun.Refine"/> to carry out.</summary>
/// <param name="Sample">Fits with an effort, and checks the fit.</param>
internal sealed record Plan<T>(Func<Effort, Checked<T>> Sample)
{
    /// <summary>The lines to start from, unless the caller set the rows.</summary>
    public int FirstLines { get; init; } = 1;

    /// <summary>The lines past which more would not help.</summary>
    public long MostLines { get; init; } = long.MaxValue;

    /// <summary>The samples to start from, unless the caller set them or a tolerance.</summary>
    public int FirstSamples { get; init; } = SampleQueryOptions.DefaultSamples;

    /// <summary>About how many entries an attempt reads. It is only compared with the cost of the passes.</summary>
    public Func<Effort, double> Cost { get; init; } = effort => (double)effort.Lines * effort.Samples;

    /// <summary>Null if the input is too large to read.</summary>
    public Passes<T>? Passes { get; init; }
}
