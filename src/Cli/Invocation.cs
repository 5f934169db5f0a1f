using System.CommandLine;
using System.Diagnostics;
using Sublinear.Cli.Output;
using Sublinear.IO;

namespace Sublinear.Cli;

/// <summary>One run of a command: its arguments, clocks, messages and output.</summary>
/// <remarks>Nothing reaches standard output or an output file unless the whole command succeeds.</remarks>
internal sealed class Invocation(ParseResult parsed, CommonOptions common, Terminal terminal, Interruption interruption)
    : IDisposable
{
    private readonly ProgressBar _progress = new(terminal);
    private readonly List<string> _warnings = [];
    private readonly HashSet<string> _inputs = [];
    private readonly HashSet<string> _outputs = [];
    private bool _toldRoles;
    private TimeSpan _loading;
    private TimeSpan _computing;

    public long Seed => Get(common.Seed) ?? 0;

    public int? Threads => Get(common.Threads);

    /// <summary>The seed and the threads, for a job that has no other options.</summary>
    public JobOptions JobOptions => new() { Seed = Seed, Threads = Threads };

    /// <summary>How the user asked for files to be read.</summary>
    public ReadOptions ReadOptions => common.Reading.From(this);

    public bool PrintsJson => Get(common.Json);

    public IProgress<JobProgress> Progress => _progress;

    public CancellationToken Cancellation => interruption.Token;

    /// <summary>What the command prints. It fills in both forms, and <c>--json</c> chooses.</summary>
    public Report Report { get; } = new();

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    /// <summary>Whether the user gave the option.</summary>
    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>Refuses a budget below the rank, which no file could make right.</summary>
    public void RequireAtLeast(Option<int?> rank, params Option<int?>[] budgets)
    {
        if (Array.Find(budgets, budget => Get(budget) < Get(rank)) is { } small)
        {
            throw new UsageException($"{small.Name} is {Get(small)}; it must be at least the rank, {Get(rank)}.");
        }
    }

    /// <summary>
    /// Reads a matrix file, or standard input for "-", and passes on its warnings. The time counts as loading.
    /// </summary>
    public MatrixData Read(string path, ReadOptions? options = null)
    {
        MatrixData data = Load(path, () => path == "-"
            ? MatrixFile.Read(Console.OpenStandardInput(), options ?? ReadOptions, Progress, Cancellation)
            : MatrixFile.Read(path, options ?? ReadOptions, Progress, Cancellation));
        TellRoles(data.Roles);
        foreach (string warning in data.Warnings)
        {
            Warn(warning);
        }

        return data;
    }

    /// <summary>Says which column of a log got which role: on standard error, and for the first log in JSON.</summary>
    public void TellRoles(ColumnRoles? roles)
    {
        if (roles is null)
        {
            return;
        }

        _progress.Clear();
        terminal.Error.WriteLine($"Columns: {Display.Text(roles.ToString())}.");
        if (!_toldRoles)
        {
            _toldRoles = true;
            Report.Add("roles", json =>
            {
                json.WriteStartObject();
                Array.ForEach(roles.All, role => json.WriteString(role.Role, role.Column));
                json.WriteEndObject();
            });
        }
    }

    /// <summary>Aligns data to a model, and passes on the new warnings. The time counts as loading.</summary>
    public MatrixData Align(MatrixData data, MatrixSchema schema)
    {
        MatrixData aligned = Load(() => data.AlignTo(schema));
        foreach (string warning in aligned.Warnings.Skip(data.Warnings.Count))
        {
            Warn(warning);
        }

        return aligned;
    }

    /// <summary>Runs work whose time counts as loading.</summary>
    public T Load<T>(Func<T> work) => Timed(work, ref _loading);

    /// <summary>
    /// As the other overload, for work that reads one file, which an error about the content then names.
    /// </summary>
    public T Load<T>(string path, Func<T> read)
    {
        _inputs.Add(Path.GetFullPath(path));
        try
        {
            return Load(read);
        }
        catch (InvalidDataException fault) when (!fault.Message.StartsWith($"{path}:", StringComparison.Ordinal))
        {
            throw new InvalidDataException($"{path}: {fault.Message}", fault);
        }
    }

    /// <summary>
    /// Runs work whose time counts as computing. Work that only <c>--out</c> needs does not belong here.
    /// </summary>
    public T Compute<T>(Func<T> work) => Timed(work, ref _computing);

    /// <summary>
    /// Writes an output file, if there is a path. It appears, with the others, when the command has succeeded.
    /// </summary>
    public void Write(string? path, Action<Stream> write, bool mayReplaceInput = false)
    {
        if (path is null)
        {
            return;
        }

        string? refusal = path == "-" ? "cannot be an output: standard output holds the report"
            : !mayReplaceInput && _inputs.Contains(
                Path.GetFullPath(path)) ? "is an input, and an output would replace it"
            : !_outputs.Add(Path.GetFullPath(path)) ? "is named for two outputs"
            : null;
        AtomicFile file = refusal is null ? interruption.Stage(path) : throw new UsageException($"'{path}' {refusal}.");
        write(file.Stream);
        file.Flush();
    }

    /// <summary>
    /// Lists the rows that <c>--missing</c> left out, so that the answer's can be matched with the file's.
    /// </summary>
    public void ReportDroppedRows(MatrixData data)
    {
        if (data.KeptRows is var (kept, total))
        {
            Report.AddArray(
                "droppedRows", Enumerable.Range(0, total).Except(kept), (json, row) => json.WriteNumberValue(row));
        }
    }

    /// <summary>Reports how good a result is, and warns if it missed its tolerance.</summary>
    /// <param name="quality">The result's quality.</param>
    /// <param name="remedy">The sentence that says which option would meet the tolerance.</param>
    /// <param name="errorKey">The error's JSON key, for a command where the usual one means something else.</param>
    public void ReportQuality(Quality quality, string remedy, string errorKey = "relativeError")
    {
        Report.Add(errorKey, quality.Error).Add("tolerance", quality.Tolerance)
            .Add("converged", quality.Converged).Add("entriesRead", quality.EntriesRead)
            .Facts(("Quality", quality.ToString()));
        WarnUnlessConverged(quality, remedy);
    }

    /// <summary>The warning alone, for a result that is only a step towards the answer.</summary>
    public void WarnUnlessConverged(Quality quality, string remedy)
    {
        if (!quality.Converged)
        {
            Warn($"The result has not converged: {quality.ErrorAndTolerance}. {remedy}");
        }
    }

    /// <summary>Tells the user at once, on standard error, and again under "warnings" in JSON.</summary>
    public void Warn(string message)
    {
        _warnings.Add(message);
        _progress.Clear();
        terminal.Error.WriteLine($"warning: {Display.Text(message)}");
    }

    /// <summary>Puts the files in place, and prints the report.</summary>
    public void Finish()
    {
        _progress.Clear();
        interruption.Commit();
        if (PrintsJson)
        {
            Report.Add("warnings", _warnings).Add("seconds", json =>
            {
                json.WriteStartObject();
                json.WriteNumber("load", _loading.TotalSeconds);
                json.WriteNumber("compute", _computing.TotalSeconds);
                json.WriteEndObject();
            });
            Report.PrintJson(terminal);
            return;
        }

        Report.PrintText(terminal);
        if (_loading + _computing > TimeSpan.Zero)
        {
            terminal.Error.WriteLine(
                $"Loaded in {_loading.TotalSeconds:F3} s, computed in {_computing.TotalSeconds:F3} s.");
        }
    }

    public void Dispose()
    {
        _progress.Clear();
        interruption.Discard();
    }

    private static T Timed<T>(Func<T> work, ref TimeSpan clock)
    {
        long start = Stopwatch.GetTimestamp();
        T result = work();
        clock += Stopwatch.GetElapsedTime(start);
        return result;
    }
}
