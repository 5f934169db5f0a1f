using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Sublinear.Applications;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Bench.Suites;

internal sealed class ApplicationSuite : Suite
{
    // These repeat peers/applications.py.
    private const int Columns = 64;
    private const int Rank = 8;
    private const int Sampled = 10_000;
    private const int Checked = 4000;
    private const double Epsilon = 0.05;
    private const double Bound = -0.4;

    private static readonly double[] Energies = [1, -0.9, 0.8, -0.7, 0.6, -0.5, 0.4, -0.3];
    private static readonly int[] Heights = [8_000, 32_000, 128_000, 512_000];
    private static readonly int[] Dimensions = [500, 1000, 2000, 4000, 8000];

    private readonly OrderedDictionary<string, List<string>> _cells = [];
    private Dictionary<string, double> _peerSeconds = [];

    public override string Name => "applications";

    public override string Title => "The applications against their exact forms";

    public override string Method =>
        "Default budgets, but 10,000 rows for PCA, its regression and the classifiers, whose times include the check "
        + "of their error. A cell gives the time, the exact method's time over it, and the error against the exact "
        + "answer: relative for numbers, the share of differing predictions for a classifier, and the worst violation "
        + "for the SDP. The exact methods are NumPy's on a dense array: the Gram matrix by BLAS for tall data, and "
        + "Lanczos (`eigsh`), which is far faster than `expm` or `pinv`, for square matrices.";

    private static string Stem => DataSets.Generated("applications");

    protected override void Run()
    {
        _peerSeconds = Peer.Run("applications.py", Stem, string.Join(',', Heights), string.Join(',', Dimensions))
            .ToDictionary(row => row.Name, row => row.Seconds);

        (double[] rows, double[] targets) = (Load("rows"), Load("targets"));
        int[] labels = Array.ConvertAll(Load("labels"), label => (int)label);
        Array.ForEach(Heights, height =>
            Tall(new(height, Columns, rows.AsMemory(0, height * Columns)), labels[..height], targets[..height]));
        Print($"Rows of {Columns} numbers, in a dynamic matrix", Heights);

        Array.ForEach(Dimensions, Square);
        Print(
            $"Dense symmetric matrices of rank {Rank}, "
            + "with the pass for their norms and the reading of a resulting vector",
            Dimensions);
        Array.ForEach(Directory.GetFiles(Path.GetDirectoryName(Stem)!, "applications.*"), File.Delete);
    }

    private static double[] Load(string name) =>
        MemoryMarshal.Cast<byte, double>(File.ReadAllBytes($"{Stem}.{name}")).ToArray();

    private static double Relative(double[] exact, double[] found) =>
        TensorPrimitives.Distance<double>(exact, found) / TensorPrimitives.Norm<double>(exact);

    private static long[] Upto(long count) => [.. Enumerable.Range(0, (int)count).Select(i => (long)i)];

    private static double[] ReadAll(ImplicitVector vector) =>
        vector.Entries(Upto(vector.Length), weigh: false, new Job()).Values;

    /// <summary>The largest trace(A X), from every entry of X.</summary>
    private static double WorstValue(DenseMatrix[] matrices, ImplicitMatrix x)
    {
        double[] traces = new double[matrices.Length];
        foreach (long[] rows in Upto(x.Rows).Chunk(1000))
        {
            double[] band = new double[rows.Length * x.Columns];
            x.Read(rows, Upto(x.Columns), band, default);
            double[] parts = Array.ConvertAll(matrices, a =>
                TensorPrimitives.Dot<double>(a.Values.Slice((int)(rows[0] * x.Columns), band.Length), band));
            TensorPrimitives.Add(traces, parts, traces);
        }

        return traces.Max();
    }

    private void Tall(DenseMatrix dense, int[] labels, double[] targets)
    {
        using var data = DynamicMatrix.From(dense);
        int n = dense.Rows;
        Add(
            "recommendation", n, () => ThresholdRecommendation.Fit(data, 4 * Math.Sqrt(n)).SingularValues.ToArray(),
            Relative);
        FitOptions budget = new() { Rows = Sampled };
        Add("pca", n, () => PrincipalComponents.Fit(data, Rank, budget).SingularValues.ToArray(), Relative);
        Add(
            "pcr", n, () => PrincipalComponentRegression.Fit(data, targets, Rank, budget).Coefficients.ToArray(),
            Relative);
        foreach (ClassifierMethod method in Enum.GetValues<ClassifierMethod>())
        {
            Add(
                $"{method}".ToLowerInvariant(),
                n,
                () => Classifier.Fit(data, labels, new() { Method = method, Rows = Sampled })
                    .Predict(dense.Slice(..Checked, ..)),
                (exact, found) => exact.Zip(found).Average(pair => pair.First == pair.Second ? 0.0 : 1));
        }
    }

    private void Square(int n)
    {
        DenseMatrix v = new(n, Rank, Load($"basis-{n}"));
        DenseMatrix Symmetric(double[] values) => v.Copy().ScaleColumns(values).Multiply(v.Transposed(new Job()));
        DenseMatrix[] matrices = [Symmetric(Energies), Symmetric([.. Energies[^2..], .. Energies[..^2]])];
        double[] b = [.. Enumerable.Range(0, n).Select(i => TensorPrimitives.Sum(v.Row(i)))];

        Add(
            "pseudoinverse", n,
            () => ReadAll(ThresholdPseudoinverse.Solve(SampleQuery.Of(matrices[0]), SampleQuery.Of(b), Rank)),
            Relative);
        Add(
            "evolution", n,
            () => ReadAll(
                HamiltonianSimulation.Evolve(
                    new(SampleQuery.Of(matrices[0])), new(SampleQuery.Of(b)), 3, Rank)), Relative);
        Add(
            "sdp", n,
            () => SemidefiniteProgram.FindFeasible(
                [.. matrices.Select(a => new SdpConstraint(SampleQuery.Of(a), Bound))], Rank, Epsilon), (_, result) =>
            WorstValue(matrices, result.Solution!) - Bound);
    }

    private void Add<T>(string name, int size, Func<T> run, Func<double[], T, double> error)
    {
        Measurement<T> ours = Measure.Best(run, runs: 3, seconds: 0.3);
        _cells.TryAdd(name, [name]);
        _cells[name].Add(
            $"{Report.Time(ours.Seconds)}, {Report.Figure(_peerSeconds[$"{name}-{size}"] / ours.Seconds)}×, "
            + $"{error(Load($"{name}-{size}"), ours.Result):G2}");
    }

    private void Print(string title, int[] sizes)
    {
        Report.Table(
            title, ["application", .. sizes.Select(size => $"{size:N0}")],
            _cells.Values.Select(cells => cells.ToArray()));
        _cells.Clear();
    }
}
