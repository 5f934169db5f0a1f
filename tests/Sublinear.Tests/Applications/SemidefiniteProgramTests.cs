using MathNet.Numerics.LinearAlgebra;
using Sublinear.Applications;
using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Tests.Support;

namespace Sublinear.Tests.Applications;

public class SemidefiniteProgramTests
{
    private const double Epsilon = 0.05;

    [Theory]
    [InlineData(100, 1)]
    [InlineData(100, 2)]
    [InlineData(5, 3)]
    public void APlantedInstanceIsSolvedToEpsilon(int dimension, int seed)
    {
        // The planted state is in the matrices' range, so the maximally mixed state is far from feasible.
        Exact[] matrices = Matrices(dimension, 6, seed);
        Exact planted = Reference.Orthonormal(dimension, 4, seed) * Reference.Orthonormal(4, 1, 99);
        double[] bounds = [.. matrices.Select(a => (planted.Transpose() * a * planted)[0, 0])];

        SdpResult result = SemidefiniteProgram.FindFeasible(
            [.. matrices.Zip(bounds, (a, bound) => new SdpConstraint(a.Sampled(), bound))], 2, Epsilon);

        Exact x = result.Solution!.ReadAll();
        Assert.Equal(SdpStatus.Feasible, result.Status);
        Assert.True(result.Iterations > 0);
        Assert.Equal(1, x.Trace(), 1e-9);
        Assert.True(x.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real) > -1e-9);
        Assert.All(matrices.Zip(bounds), pair =>
            Assert.InRange(pair.First.PointwiseMultiply(x).Enumerate().Sum(), -1, pair.Second + Epsilon));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void APlantedContradictionIsFound(int seed)
    {
        // The matrices sum to zero and the bounds to less than -3 epsilon, though any one constraint can be met.
        Exact[] pair = Matrices(100, 2, seed);
        Exact[] matrices = [pair[0], pair[1], -pair[0] - pair[1]];

        SdpResult result = SemidefiniteProgram.FindFeasible(
            [.. matrices.Select(a => new SdpConstraint(a.Sampled(), -1.1 * Epsilon))], 4, Epsilon);

        Assert.Equal(SdpStatus.Infeasible, result.Status);
        Assert.Null(result.Solution);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.01)]
    public void BisectionReachesTheOptimum(double epsilon)
    {
        // With at most 0.3 of the state on the best direction, the rest goes on the second: 0.3 + 0.7 / 2.
        Exact v = Reference.Orthonormal(80, 2, 1);
        Exact first = v.Column(0).OuterProduct(v.Column(0));
        Exact objective = first + (0.5 * v.Column(1).OuterProduct(v.Column(1)));

        SdpResult result = SemidefiniteProgram.Maximize(objective.Sampled(), [new(first.Sampled(), 0.3)], 2, epsilon);

        Exact x = result.Solution!.ReadAll();
        Assert.Equal(SdpStatus.Feasible, result.Status);
        Assert.Equal(0.65, result.Objective!.Value, epsilon);
        Assert.Equal((objective * x).Trace(), result.Objective.Value, 1e-9);
        Assert.InRange((first * x).Trace(), 0, 0.3 + epsilon);
    }

    [Fact]
    public void DecidesAtDimensionTwoToTheForty()
    {
        WalshMatrix a = new(40, [-1, 0.5]);
        WalshMatrix b = new(40, [0.5, -1]);
        SdpResult Solve(double bound, SampleQueryOptions options) =>
            SemidefiniteProgram.FindFeasible([new(a, bound), new(b, bound)], 2, 0.1, options);

        SdpResult result = Solve(-0.25, new() { Rows = 24 });

        Assert.Equal(SdpStatus.Feasible, result.Status);
        Assert.InRange(SampleQuery.Trace(a, result.Solution!, new() { Samples = 4000 }).Value, -0.45, -0.15);
        Assert.Equal(SdpStatus.Infeasible, Solve(-0.36, new() { Rows = 24 }).Status);
        Assert.Equal(SdpStatus.Undecided, Solve(-0.25, new() { Samples = 100 }).Status);
    }

    [Theory]
    [InlineData(0.0, SdpStatus.Feasible)]
    [InlineData(-1.01 * Epsilon, SdpStatus.Infeasible)]
    public void MatricesOfFullRankAreDecidedByPasses(double offset, SdpStatus status)
    {
        // The lowest eigenvector of A + B meets its own values, and nothing meets a lower sum.
        Exact[] matrices = [.. Enumerable.Range(1, 2).Select(seed => Reference.Gaussian(120, 120, seed))
            .Select(noise => (noise + noise.Transpose()) / 30)];
        Vector<double> lowest = (matrices[0] + matrices[1]).Evd(Symmetricity.Symmetric).EigenVectors.Column(0);
        double[] bounds = [.. matrices.Select(a => (lowest * a * lowest) + offset)];

        SdpResult result = SemidefiniteProgram.FindFeasible(
            [.. matrices.Zip(bounds, (a, bound) => new SdpConstraint(a.Sampled(), bound))], 2, Epsilon);

        double excess = result.Solution?.ReadAll() is { } x
            ? matrices.Zip(bounds, (a, bound) => (a * x).Trace() - bound).Max()
            : 0;
        Assert.Equal((status, true), (result.Status, result.Quality.Converged));
        Assert.Equal(excess, result.Quality.Error, 1e-9);
        Assert.InRange(excess, 0, Epsilon);
    }

    [Fact]
    public void ASampleThatMissesASparseMatrixDecidesNothing()
    {
        const int Dimension = 100_000;
        var minusIdentity = CsrMatrix.FromTriplets(
            Dimension, Dimension, Enumerable.Range(0, Dimension).Select(i => (i, i, -1.0)));

        SdpResult result = SemidefiniteProgram.FindFeasible(
            [new(SampleQuery.Of(minusIdentity), -0.5)], 1, Epsilon, new() { Rows = 16, Samples = 256 });

        Assert.Equal((SdpStatus.Undecided, false), (result.Status, result.Quality.Converged));
    }

    // The eigenvalues are those of SciPy's dense solver.
    [SkippableTheory]
    [InlineData("cora", -11.3658266, 15.3909244)]
    [InlineData("zenios", -1.40559859, 3.33794816)]
    [InlineData("bcsstk13", 284.332813, 3.11481197e12)]
    public void RealMatricesAreDecidedAsTheirEigenvaluesSay(string name, double lowest, double highest)
    {
        ISampleQueryMatrix a = SampleQuery.Of(MatrixFile.Read(Repository.Data($"mtx/{name}.mtx")).Matrix);
        double tolerance = 0.01 * highest;
        SdpStatus Status(double bound) => SemidefiniteProgram.FindFeasible([new(a, bound)], 5, tolerance).Status;

        Assert.Equal((SdpStatus.Feasible, SdpStatus.Infeasible), (Status(lowest), Status(lowest - (1.01 * tolerance))));
        Assert.Equal(highest, SemidefiniteProgram.Maximize(a, [], 5, tolerance).Objective!.Value, tolerance);
    }

    [Fact]
    public void ZeroMatricesAreDecided()
    {
        SdpStatus Status(double bound) =>
            SemidefiniteProgram.FindFeasible([new(Exact.Build.Dense(9, 9).Sampled(), bound)], 1, Epsilon).Status;

        Assert.Equal((SdpStatus.Feasible, SdpStatus.Infeasible), (Status(0), Status(-1)));
    }

    [Fact]
    public void BadInputNamesItsCause()
    {
        SdpConstraint[] identity = [new(Exact.Build.DenseIdentity(50).Sampled(), 0)];

        Assert.Contains(
            "Matrix 0 is not symmetric",
            Assert.Throws<ArgumentException>(() =>
                SemidefiniteProgram.FindFeasible([new(Reference.Gaussian(9, 9, 1).Sampled(), 0)], 1, Epsilon)).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => SemidefiniteProgram.FindFeasible(identity, 1, 0));
        Assert.Throws<ArgumentException>(() => SemidefiniteProgram.FindFeasible([], 1, Epsilon));
    }

    /// <summary>Matrices with eigenvalues 1 and -1, in one space of four dimensions.</summary>
    private static Exact[] Matrices(int dimension, int count, int seed) => [.. Enumerable.Range(0, count).Select(i =>
    {
        Exact v = Reference.Orthonormal(dimension, 4, seed) * Reference.Orthonormal(4, 2, (10 * seed) + i);
        return (v * Exact.Build.DenseOfDiagonalArray([1.0, -1])).TransposeAndMultiply(v);
    })];
}
