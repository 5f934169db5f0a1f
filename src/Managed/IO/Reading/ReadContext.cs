using Sublinear.Interop;

namespace Sublinear.IO;

/// <summary>What the readers of one file share: the options, the job, the limits and the warnings so far.</summary>
internal sealed class ReadContext(ReadOptions options, Job job)
{
    /// <summary>
    /// The most rows, and the most columns. An empty row costs eight bytes, and a header can claim any number.
    /// </summary>
    public const int MaxDimension = 250_000_000;

    public const int MaxEntries = 2_000_000_000;

    private const int MaxWarnings = 50;

    private readonly List<string> _warnings = [];

    public ReadOptions Options => options;

    public Job Job => job;

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>The context of a caller's options, once they are checked.</summary>
    public static ReadContext For(
        ReadOptions? options, IProgress<JobProgress>? progress, CancellationToken cancellation)
    {
        options ??= new();
        IReadOnlyDictionary<string, double>? weights = options.EventWeights;
        string? fault =
            !Enum.IsDefined(options.Format ?? default) || !Enum.IsDefined(options.Missing)
                ? "Format and Missing must be named values."
            : options.IgnoredColumns?.Contains(null) != false ? "IgnoredColumns must not be or hold null."
            : weights is not null && (!weights.Values.All(double.IsFinite)
                || weights.Keys.Distinct(StringComparer.OrdinalIgnoreCase).Count() < weights.Count)
                ? "Each type of event must have one finite weight, whatever its letter case."
            : null;
        return fault is null
            ? new(options, new Job(options, progress, cancellation))
            : throw new ArgumentException(fault, nameof(options));
    }

    public static void RequireShape(long rows, long columns)
    {
        if (rows > MaxDimension || columns > MaxDimension)
        {
            throw Faults.Of($"The matrix is {rows:N0} x {columns:N0}, and the limit is {MaxDimension:N0} each way.");
        }
    }

    public void Warn(Message warning)
    {
        if (_warnings.Count <= MaxWarnings)
        {
            _warnings.Add(_warnings.Count < MaxWarnings ? warning.Finish() : "There are more warnings.");
        }
    }

    /// <summary>A context whose warnings are thrown away, for a trial reading.</summary>
    public ReadContext Trial() => new(options, job);

    /// <summary>Throws unless this many entries are within the limits, at the given bytes for each.</summary>
    public void RequireEntries(double count, int bytesEach)
    {
        if (count > MaxEntries)
        {
            throw Faults.Of($"The matrix has {count:N0} entries, and the limit is {MaxEntries:N0}.");
        }

        RequireMemory(count * bytesEach);
    }

    public void RequireMemory(double bytes)
    {
        if (bytes > options.MemoryLimit)
        {
            throw new InsufficientMemoryException(
                $"Reading the file needs {bytes:N0} bytes of memory, and the limit is {options.MemoryLimit:N0}.");
        }

        Buffers.RequireMemory(bytes, "Reading the file");
    }

    public void RequireComplexAllowed()
    {
        if (!options.AllowComplex)
        {
            throw Faults.Of($"The file holds complex numbers, and this job takes a real matrix.");
        }
    }
}
