using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Regression.Constrained;
using Sublinear.Sketching;
using Sublinear.Tests.Support;

namespace Sublinear.Tests.Regression;

public sealed class LeastSquaresTests
{
    private const int Height = 600;

    private static readonly Exact A = Reference.Gaussian(Height, 6, 1) + 0.5;
    private static readonly Exact B = (A * Reference.Gaussian(6, 3, 2)) + Reference.Gaussian(Height, 3, 3);
    private static readonly Exact Free = A.QR().Solve(B);

    public static TheoryData<LeastSquaresMethod> Methods => [.. Enum.GetValues<LeastSquaresMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void EverySketchAndStorageGivesTheLeastSquaresAnswer(LeastSquaresMethod method)
    {
        RandomSource random = new(1);
        Sketch[][] choices =
        [
            [],
            [Sketch.CountSketch(90, Height, random), Sketch.CountSketch(90, Height, random)],
            [Sketch.Gaussian(90, Height, random)],
            [Sketch.RowSampling(150, Height, random)],
        ];
        foreach ((Sketch[] sketches, Storage storage) in
            choices.Zip([Storage.Dense, Storage.Csr, Storage.Dynamic, Storage.Dense]))
        {
            LeastSquaresResult result = Solved(
                A.As(storage), B, Constraint.None, new() { Method = method, Sketches = sketches });
            Reference.AssertClose(Free, result.Coefficients, 1e-10);
            Assert.False(result.ReplacedSketch);
            Assert.InRange(result.Iterations, 2, method is LeastSquaresMethod.Newton ? 6 : 60);
        }
    }

    [Theory]
    [InlineData(LeastSquaresMethod.HessianSketch, 600, 12, 1)]
    [InlineData(LeastSquaresMethod.HessianSketch, 600, 12, 1e4)]
    [InlineData(LeastSquaresMethod.Gradient, 600, 12, 1e2)]
    [InlineData(LeastSquaresMethod.HessianSketch, 15, 40, 1)]
    public void LassoMeetsTheOptimalityConditions(LeastSquaresMethod method, int rows, int columns, double condition)
    {
        int rank = Math.Min(rows, columns);
        Exact a = Reference.WithSpectrum(
            rows, columns, [.. Enumerable.Range(0, rank).Select(i => Math.Pow(condition, -i / (rank - 1.0)))], 4);
        Exact b = Reference.Gaussian(rows, 2, 6);
        double free = RidgeReference.Solve(a, b, 0, false).X.ColumnAbsoluteSums().Minimum();
        foreach (double radius in new[] { 0.02 * free, 0.4 * free })
        {
            DenseMatrix x = Solved(a.ToDense(), b, Constraint.L1Ball(radius), new() { Method = method }).Coefficients;
            Assert.All(
                [0, 1],
                target => LassoReference.AssertOptimal(a, b.Column(target).ToArray(), radius, x.Column(target), 1e-7));
        }
    }

    [Theory]
    [InlineData(0.01, 1000, true)]
    [InlineData(1e-12, 2, false)]
    public void AnEarlyStopReportsTheErrorOfTheFittedValues(double tolerance, int steps, bool converged)
    {
        (Exact a, Exact b) = (Reference.Gaussian(1000, 20, 11), Reference.Gaussian(1000, 1, 12));
        Exact best = a * a.QR().Solve(b);

        LeastSquaresResult fit = LeastSquares.Solve(
            a.ToDense(), b.ToDense(), Constraint.None, new() { Tolerance = tolerance, MaxIterations = steps });

        double error = Reference.Length((a * fit.Coefficients.ToExact()) - best) / Reference.Length(best);
        Assert.InRange(fit.Quality.Error, error / 2, 2 * error);
        Assert.Equal(converged, fit.Converged);
    }

    [Fact]
    public void TheNuclearBallMatchesProjectedGradients()
    {
        double radius = 0.2 * Free.Svd().S.Sum();
        Exact expected = ProjectedGradients(x =>
        {
            // The amount that comes off each singular value is found by bisection.
            var svd = x.Svd();
            (double low, double high) = (0, svd.S[0]);
            for (int i = 0; i < 60; i++)
            {
                double middle = (low + high) / 2;
                (low, high) = svd.S.Sum(value => Math.Max(0, value - middle)) > radius ? (middle, high) : (low, middle);
            }

            return svd.U * svd.W.Map(value => Math.Max(0, value - low)) * svd.VT;
        });
        DenseMatrix found = Solved(A.ToDense(), B, Constraint.NuclearBall(radius)).Coefficients;
        Reference.AssertClose(expected, found, 1e-9);
        Assert.InRange(found.ToExact().Svd().S[2], 0, 1e-12);
    }

    [Fact]
    public void TheCallersSetNeedNotHoldZero()
    {
        var box = Constraint.FromProjection(x => TensorPrimitives.Clamp(x, 0.1, 0.8, x));
        Exact expected = ProjectedGradients(
            x => x.Map(value => Math.Clamp(value, 0.1, 0.8), MathNet.Numerics.LinearAlgebra.Zeros.Include));
        Reference.AssertClose(expected, Solved(A.ToDense(), B, box).Coefficients, 1e-9);
    }

    [Fact]
    public void ABallThatIsNotReachedChangesNothingAndOneOfNoSizeGivesZero()
    {
        Reference.AssertClose(Free, Solved(A.ToDense(), B, Constraint.L1Ball(1e3)).Coefficients, 1e-10);
        Reference.AssertClose(Free, Solved(A.ToDense(), B, Constraint.NuclearBall(1e3)).Coefficients, 1e-10);
        Assert.Equal(new double[18], Solved(A.ToDense(), B, Constraint.L1Ball(0)).Coefficients.ToArray());
        Assert.Equal(new double[18], Solved(A.ToDense(), 0 * B, Constraint.L1Ball(1)).Coefficients.ToArray());
        Assert.Equal(new double[18], Solved((0 * A).ToDense(), B, Constraint.None).Coefficients.ToArray());
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void DependentColumnsGetTheShortestAnswer(LeastSquaresMethod method) => Reference.AssertClose(
        Free.Stack(Free) / 2, Solved(A.Append(A).ToDense(), B, Constraint.None, new() { Method = method }).Coefficients,
        1e-10);

    [Fact]
    public void AStepThatWouldDivergeIsShortened()
    {
        // A sketch at half its proper scale makes every full step four times too long.
        Sketch small = Sketch.From(Sketch.Gaussian(200, Height, new(1)).ToMatrix().ToDense().Copy().Scale(0.5));
        LeastSquaresResult result = Solved(A.ToDense(), B, Constraint.None, new() { Sketches = [small], StepSize = 1 });
        Reference.AssertClose(Free, result.Coefficients, 1e-10);
        Assert.InRange(result.ShortenedSteps, 10, result.Iterations);
    }

    [Theory]
    [InlineData(0, 1, true)]
    [InlineData(3, 1, true)]
    [InlineData(7, 1, true)]
    [InlineData(200, 1e9, null)]
    [InlineData(200, 1e-9, false)]
    public void NoSketchCanSpoilTheAnswer(int rows, double firstScale, bool? replaced)
    {
        double[] scales =
            [.. Enumerable.Range(0, Math.Max(1, rows)).Select(row => rows == 0 ? 0 : row == 0 ? firstScale : 2)];
        LeastSquaresOptions options =
            new() { Sketches = [Sketch.PickRows(Height, [.. Enumerable.Range(0, scales.Length)], scales)] };
        LeastSquaresResult free = Solved(A.ToDense(), B, Constraint.None, options);
        Reference.AssertClose(Free, free.Coefficients, 1e-10);
        Assert.Equal(replaced ?? free.ReplacedSketch, free.ReplacedSketch);

        DenseMatrix x = Solved(A.ToDense(), B, Constraint.L1Ball(1), options).Coefficients;
        LassoReference.AssertOptimal(A, B.Column(0).ToArray(), 1, x.Column(0), 1e-9);
    }

    [Fact]
    public void ARunThatIsCutShortSaysSoAndStaysInTheSet()
    {
        LeastSquaresResult result = LeastSquares.Solve(
            A.ToDense(), B.ToDense(), Constraint.L1Ball(1), new() { MaxIterations = 2 });
        Assert.Equal((2, false), (result.Iterations, result.Converged));
        Assert.InRange(result.Coefficients.ToExact().ColumnAbsoluteSums().Maximum(), 0.5, 1 + 1e-12);
    }

    [Fact]
    public void AFunctionThatIsNoProjectionCannotHangTheSolver()
    {
        var flip = Constraint.FromProjection(x => TensorPrimitives.Multiply(x, -2, x));
        LeastSquaresResult result = LeastSquares.Solve(A.ToDense(), B.Column(0).ToArray(), flip);
        Assert.False(result.Converged);
        Assert.InRange(result.ResidualNorm, 0, result.ResidualNorms.Span[0]);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        static void Refuses(
            string words, Exact a, Func<Constraint> constraint, LeastSquaresOptions? options = null) => Assert.Contains(
            words,
            Assert.ThrowsAny<ArgumentException>(
                () => LeastSquares.Solve(a.ToDense(), B.ToDense(), constraint(), options)).Message,
            StringComparison.Ordinal);

        Refuses("radius is -1", A, () => Constraint.L1Ball(-1));
        Refuses("radius is NaN", A, () => Constraint.NuclearBall(double.NaN));
        Refuses("projection gave", A, () => Constraint.FromProjection(x => x[0] = double.NaN));
        Refuses("takes no constraint", A, () => Constraint.L1Ball(1), new() { Method = LeastSquaresMethod.Newton });
        Refuses("step size", A, () => Constraint.None, new() { StepSize = 2 });
        Refuses("needs 5 rows", A, () => Constraint.None, new() { Sketches = [Sketch.CountSketch(2, 5, new(1))] });
        Refuses("is NaN", A * double.NaN, () => Constraint.None);
        Refuses("rescale", A * 1e-120, () => Constraint.None);
    }

    /// <summary>Solves, and checks what every run promises.</summary>
    private static LeastSquaresResult Solved(
        Matrix a, Exact b, Constraint constraint, LeastSquaresOptions? options = null)
    {
        LeastSquaresResult result = LeastSquares.Solve(a, b.ToDense(), constraint, options);
        double[] norms = result.ResidualNorms.ToArray();
        Assert.True(result.Converged, $"It stopped after {result.Iterations} steps.");
        Assert.All(norms.Zip(norms.Skip(1)), pair => Assert.InRange(pair.Second, 0, pair.First * (1 + 1e-9)));
        Assert.Equal(Reference.Length((a.ToExact() * result.Coefficients.ToExact()) - b), result.ResidualNorm, 1e-9);
        return result;
    }

    private static Exact ProjectedGradients(Func<Exact, Exact> project)
    {
        (Exact gram, Exact pull, Exact x) = (A.TransposeThisAndMultiply(A), A.TransposeThisAndMultiply(B), 0 * Free);
        for (int i = 0; i < 300; i++)
        {
            x = project(x + ((pull - (gram * x)) / gram.Trace()));
        }

        return x;
    }
}
