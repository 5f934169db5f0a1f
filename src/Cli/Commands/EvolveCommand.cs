using System.CommandLine;
using Sublinear.Applications;
using Sublinear.Cli.Output;
using Sublinear.IO;
using Sublinear.IO.NumPy;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Cli.Commands;

internal sealed class EvolveCommand : CliCommand
{
    private const int DefaultRank = 16;
    private const int ShownAmplitudes = 10;

    private readonly Argument<string> _file =
        Declare.File("FILE", "The Hamiltonian H: real symmetric, or complex Hermitian.");
    private readonly Option<string?> _state =
        Declare.Text("--state", "FILE", "The state, as one row or column.", required: true);
    private readonly Option<double?> _time =
        Declare.Number("--time", "T", "The time. Negate it for exp(-i H t).", required: true);
    private readonly Option<int?> _rank =
        Declare.Integer("--rank", "K", $"The most eigenvalues to use. Default: {DefaultRank}.");
    private readonly Option<int?> _rows =
        Declare.Integer("--rows", "R", "How many rows of H to sample. Default: as the tolerance needs.");
    private readonly Option<int?> _samples =
        Declare.Integer("--samples", "S", "How many indices estimate each sum. Default: as for --rows.", least: 16);
    private readonly Option<double?> _tolerance =
        Declare.Number(
            "--tolerance", "E", "The relative error to aim for. Default: 0.05.", "a number between 0 and 1",
            value => value is > 0 and < 1);
    private readonly Option<string?> _out = Declare.Text(
        "--out", "V.npy", "Write the evolved state, as complex numbers.");

    public EvolveCommand()
        : base(
            "evolve",
            "Evolve a state under a low-rank Hamiltonian: exp(i H t) times the state.",
            "evolve h.npy --state psi.npy --time 3 --rank 8 --out evolved.npy") =>
        Takes(_file, _state, _time, _rank, _rows, _samples, _tolerance, _out);

    protected override void Run(Invocation run)
    {
        if (run.Get(_out) is { } path && MatrixFile.FormatFor(path) is not (null or MatrixFormat.Npy))
        {
            throw new UsageException($"The state is written as .npy, and the name '{path}' says otherwise.");
        }

        ReadOptions reading = run.ReadOptions with { AllowComplex = true, Preferred = MatrixFormat.Table };
        MatrixData h = run.Read(run.Get(_file), reading);
        MatrixData state = run.Read(run.Get(_state)!, reading with { Format = null });
        int rank = run.Get(_rank)
            ?? Math.Clamp(Math.Min(h.Matrix.Rows, run.Get(_rows) ?? int.MaxValue), 1, DefaultRank);
        if (run.Get(_rows) < rank)
        {
            throw new UsageException("--rows must be at least --rank.");
        }

        // The embedding has two rows for each of H.
        SampleQueryOptions options = new()
        {
            Rows = run.Get(_rows) is int rows ? int.CreateSaturating(2L * rows) : null,
            Samples = run.Get(_samples),
            Tolerance = run.Get(_tolerance),
            Seed = run.Seed,
            Threads = run.Threads,
        };
        ImplicitVector evolved = run.Compute(() => HamiltonianSimulation.Evolve(
            new(SampleQuery.Of(h.Matrix), h.Imaginary is null ? null : SampleQuery.Of(h.Imaginary)),
            new(Vector(state.Matrix), state.Imaginary is null ? null : Vector(state.Imaginary)),
            run.Get(_time)!.Value, rank, options, run.Progress, run.Cancellation));

        run.Write(run.Get(_out), stream =>
        {
            Job job = new(options, null, run.Cancellation);
            double[] Part(int part) =>
                evolved.Entries([.. Enumerable.Range(0, h.Matrix.Rows).Select(i => (2L * i) + part)], weigh: false, job)
                    .Values;
            NumPyWriter.WriteComplexVector(stream, Part(0), Part(1));
        });
        Describe(run, evolved, rank, options.HasBudget);
    }

    private static ISampleQueryVector Vector(Matrix part) => part.Rows == 1 || part.Columns == 1
        ? SampleQuery.Of(part.ToDense().ToArray())
        : throw new InvalidDataException(
            $"The state is {part.Rows} x {part.Columns}; it must be one row or one column.");

    private static void Describe(Invocation run, ImplicitVector evolved, int rank, bool budgeted)
    {
        Estimate energy = evolved.CapturedEnergy;
        var state = ComplexQueryVector.FromEmbedding(evolved);
        long dimension = evolved.Length / 2;
        run.Report.Add("dimension", dimension).Add("rank", rank).Add("capturedEnergy", energy)
            .Facts(("Dimension", Display.Count(dimension)), ("Captured energy", $"{energy}"));
        run.ReportQuality(
            evolved.Quality,
            $"Rank {rank} captures {(energy.Value < 0.999999 ? "only " : "")}{100 * energy.Value:G6}% of the "
            + $"Hamiltonian's squared norm. Raise --rank{(budgeted ? ", or leave --rows and --samples unset" : "")}.");
        run.Report.Line()
            .Table([">Index", ">Real", ">Imaginary"], Enumerable.Range(0, (int)Math.Min(dimension, ShownAmplitudes))
                .Select(i => new[] { $"{i}", Display.Number(state.Real[i]), Display.Number(state.Imaginary![i]) }));
        if (dimension > ShownAmplitudes)
        {
            run.Report.Line($"... and {Display.Count(dimension - ShownAmplitudes)} more. --out writes them all.");
        }
    }
}
