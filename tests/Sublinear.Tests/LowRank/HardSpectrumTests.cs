using Sublinear.LowRank;
using Sublinear.Matrices;
using static Sublinear.Tests.Support.Reference;

namespace Sublinear.Tests.LowRank;

/// <summary>Spectra on which small residuals mislead. A diagonal matrix has known values, and is no easier.</summary>
public class HardSpectrumTests
{
    private static readonly Dictionary<string, double[]> Spectra = new()
    {
        ["above equal values"] = [1.01, .. Many(10_000, _ => 1)],
        ["above a tight cluster"] = [1.01, .. Many(5000, i => 1 - (i * 1e-6))],
        ["above equal values and a spread"] = [1.002, .. Many(2000, _ => 1), .. Many(2000, i => i / 2000.0)],
        ["17 copies"] = [.. Many(17, _ => 2), .. Many(2000, i => Math.Pow(i + 1, -0.3))],
        ["90 copies"] = [.. Many(90, _ => 2), .. Many(2000, i => Math.Pow(i + 1, -0.3))],
        ["40 near copies"] = [.. Many(40, i => 2 + (i * 1e-5)), .. Many(2000, i => Math.Pow(i + 1, -0.3))],
        ["copies, then nothing"] = [.. Many(40, _ => 1), .. Many(10, i => 0.1 / (i + 1)), .. Many(500, _ => 1e-9)],
        ["one value dwarfs a slow fall"] = [1e7, .. Many(2000, i => Math.Pow(i + 1, -0.2))],
        ["seven orders"] =
            Many(1000, i => Math.Pow(10, -7 * Math.Min(i, 29) / 29.0) / (1 + (Math.Max(0, i - 29) * 0.1))),
        ["three plateaus"] = Many(900, i => Math.Pow(1e-5, Math.Min(2, i / 6)) / (1 + (i * 0.02))),
        ["a slow fall"] = Many(6000, i => Math.Pow(i + 3, -0.15)),
    };

    [Theory]
    [InlineData("above equal values", 1)]
    [InlineData("above equal values", 20)]
    [InlineData("above a tight cluster", 1)]
    [InlineData("above equal values and a spread", 2)]
    [InlineData("17 copies", 20)]
    [InlineData("90 copies", 70)]
    [InlineData("90 copies", 100)]
    [InlineData("40 near copies", 45)]
    [InlineData("copies, then nothing", 30)]
    [InlineData("copies, then nothing", 55)]
    [InlineData("one value dwarfs a slow fall", 10)]
    [InlineData("seven orders", 30)]
    [InlineData("three plateaus", 20)]
    [InlineData("a slow fall", 120)]
    public void ConvergedMeansWithinTheTolerance(string name, int rank)
    {
        double[] values = Spectra[name];
        for (int seed = 0; seed < 3; seed++)
        {
            SvdResult model = Svd.Truncated(Diagonal(values), rank, new() { Seed = seed });
            Assert.True(model.Converged);
            AssertClose(values.OrderDescending().Take(rank), model.SingularValues, 0.0005);
            AssertOrthonormal(model.V);
        }
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-11)]
    public void ATightToleranceIsMetThroughRestarts(double tolerance)
    {
        double[] values = Many(1500, i => 1 - (i / 1500.0));
        SvdResult model = Svd.Truncated(Diagonal(values), 8, new() { Tolerance = tolerance });
        Assert.True(model.Converged);
        AssertClose(values.Take(8), model.SingularValues, tolerance / 2);
    }

    [Theory]
    [InlineData(Storage.Csr, 900, 400, false)]
    [InlineData(Storage.Csr, 400, 900, false)]
    [InlineData(Storage.Csr, 400, 900, true)]
    [InlineData(Storage.Dense, 900, 400, false)]
    public void AHighRankIsRightOnAnyNumberOfThreads(Storage storage, int rows, int columns, bool center)
    {
        Exact a = Sparse(rows, columns, 0.1, 3).PointwiseAbs();
        Exact factored = center ? a - Exact.Build.Dense(rows, rows, 1.0 / rows) * a : a;
        double[] squares = SquaredValues(factored)[..60];

        SvdResult model = Svd.Truncated(a.As(storage), 60, new() { Center = center, Threads = 3 });
        AssertClose(squares.Select(Math.Sqrt), model.SingularValues, 0.0005);
        AssertOrthonormal(model.V);
        Assert.InRange(Math.Pow(Length(factored * model.V.ToExact()), 2) / squares.Sum(), 0.9999, 1 + 1e-12);
        Assert.Equal(
            model.V.ToArray(), Svd.Truncated(a.As(storage), 60, new() { Center = center, Threads = 1 }).V.ToArray());
    }

    [Fact]
    public void ASampleFindsTheOtherValuesWhenOneRowHoldsNearlyAllTheWeight()
    {
        // Each light row has one entry, so the singular values are the lengths of the columns.
        const int Rows = 200_000, Columns = 200;
        Random random = new(1);
        int[] columns = [0, .. Enumerable.Range(1, Rows - 1).Select(_ => (int)Math.Pow(Columns, random.NextDouble()))];
        CsrMatrix a = new(Rows, Columns, Enumerable.Range(0, Rows + 1).ToArray(), columns,
            (double[])[1e6, .. Many(Rows - 1, _ => 1)]);
        int[] counts = [.. columns.Skip(1).CountBy(column => column).Select(pair => pair.Value).OrderDescending()];

        SvdResult model = Svd.Truncated(a, 6, new() { Method = SvdMethod.Sample });
        AssertClose([1e6, .. counts.Take(5).Select(count => Math.Sqrt(count))], model.SingularValues, 0.15);
        double light = columns.Skip(1).Sum(column => model.V.Row(column).ToArray().Sum(entry => entry * entry));
        Assert.InRange(light / counts.Take(5).Sum(), 0.96, 1.001);
        Assert.InRange(model.SampledRows, 1, Rows / 8);
    }

    [Theory]
    [InlineData(SvdMethod.Auto)]
    [InlineData(SvdMethod.Sample)]
    [InlineData(SvdMethod.Sketch)]
    [InlineData(SvdMethod.Cur)]
    [InlineData(SvdMethod.Exact)]
    public void EmptyColumnsCostNothingButTheirRowsOfV(SvdMethod method)
    {
        const int Columns = 2_000_000;
        CsrMatrix a = new(3, Columns, (int[])[0, 0, 1, 1], (int[])[1_234_567], (double[])[-5]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        SvdResult model = Svd.Truncated(a, 2, new() { Method = method, Threads = 1 });

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, (2 * sizeof(double) * Columns) + 2_000_000);
        AssertClose([5, 0], model.SingularValues);
        Assert.Equal(1, model.V[1_234_567, 0], 1e-12);
        AssertOrthonormal(model.V.Gram(Job.Serial));
    }

    private static double[] Many(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    private static double[] SquaredValues(Exact a) =>
    [
        .. (a.RowCount < a.ColumnCount ? a.TransposeAndMultiply(a) : a.TransposeThisAndMultiply(a))
            .Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric).EigenValues
            .Select(value => value.Real).OrderDescending(),
    ];

    private static CsrMatrix Diagonal(double[] values) => new(
        values.Length, values.Length, Enumerable.Range(0, values.Length + 1).ToArray(),
        Enumerable.Range(0, values.Length).ToArray(), values);
}
