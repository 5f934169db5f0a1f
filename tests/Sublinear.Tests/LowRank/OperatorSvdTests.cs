using Sublinear.LowRank;
using Sublinear.Matrices;
using static Sublinear.Tests.Support.Reference;

namespace Sublinear.Tests.LowRank;

public class OperatorSvdTests
{
    private static readonly double[] Values = [.. Enumerable.Range(1, 60).Select(i => 1.0 / i)];

    [Theory]
    [InlineData(300, 250, SvdMethod.Auto)]
    [InlineData(250, 300, SvdMethod.Auto)]
    [InlineData(80, 60, SvdMethod.Auto)]
    [InlineData(60, 80, SvdMethod.Exact)]
    public void ACallersProductsGiveTheValuesAndTheEnergy(int rows, int columns, SvdMethod method)
    {
        Exact a = WithSpectrum(rows, columns, Values, 1);
        SvdResult model = Svd.OfOperator(new Products(a, a.Transpose()), 6, new() { Method = method });

        AssertClose(Values.Take(6), model.SingularValues, 0.0005);
        Assert.Equal(Values.Take(6).Sum(value => value * value), Math.Pow(Length(a * model.V.ToExact()), 2), 1e-4);
        double energy = Values.Take(6).Sum(value => value * value) / Values.Sum(value => value * value);
        Assert.InRange(model.CapturedEnergy.StandardError, 1e-6, 0.02);
        Assert.Equal(energy, model.CapturedEnergy.Value, 4 * model.CapturedEnergy.StandardError);
    }

    [Theory]
    [InlineData(Storage.Csr, 260, 200, false)]
    [InlineData(Storage.Csr, 200, 260, false)]
    [InlineData(Storage.Dense, 200, 260, false)]
    [InlineData(Storage.Dynamic, 260, 200, true)]
    public void AScaledMatrixFactorsAsItsCopyDoes(Storage storage, int rows, int columns, bool center)
    {
        // Neither the entries nor the scales fit a float, though their products do.
        Exact a = Sparse(rows, columns, 0.2, 1) * 1e60;
        double[] down = [.. Enumerable.Range(1, rows).Select(i => 1e-100 / Math.Sqrt(i))];
        double[] across = [.. Enumerable.Range(1, columns).Select(j => 1e40 * (1 + (j % 3)))];
        Exact scaled = a.MapIndexed((i, j, value) => down[i] * value * across[j]);
        Exact factored = center ? scaled - (Exact.Build.Dense(rows, rows, 1.0 / rows) * scaled) : scaled;

        SvdResult model = Svd.OfOperator(LinearOperator.Scaled(a.As(storage), down, across), 8, new() { Center = center });
        double[] expected = [.. factored.Svd(computeVectors: false).S.Take(8)];
        AssertClose(expected, model.SingularValues, 0.0005);
        Assert.InRange(Math.Pow(Length(factored * model.V.ToExact()), 2) / expected.Sum(s => s * s), 0.9999, 1.0001);
    }

    [Theory]
    [InlineData(260, 200, 1e7, 1)]
    [InlineData(200, 260, 1e7, 1)]
    [InlineData(260, 200, 1, 0)]
    [InlineData(3, 5, 1, 0)]
    public void CentringSurvivesMeansThatDwarfTheSpread(int rows, int columns, double mean, double spread)
    {
        Exact noise = Gaussian(rows, columns, 1) * spread;
        noise -= Exact.Build.Dense(rows, rows, 1.0 / rows) * noise;
        var shifted = LinearOperator.Scaled((noise + mean).ToDense(), default, default);
        SvdResult model = Svd.OfOperator(shifted, 3, new() { Center = true });
        AssertClose(noise.Svd(computeVectors: false).S.Take(3), model.SingularValues, 0.0005);
        AssertOrthonormal(model.V);
    }

    [Fact]
    public void AScaledMatrixMultipliesForItsCaller()
    {
        var scaled = LinearOperator.Scaled(DenseMatrix.From(new double[,] { { 1, 2, 3 }, { 4, 5, 6 } }), (double[])[1, -2], default);
        double[] product = new double[2], transposed = new double[3];
        scaled.Multiply(new(3, 1, (double[])[1, 0, 1]), product);
        scaled.MultiplyTransposed(new(2, 1, (double[])[1, 1]), transposed);
        Assert.Equal([4, -20], product);
        Assert.Equal([-7, -8, -9], transposed);
        Assert.Throws<ArgumentException>(() => scaled.Multiply(new(2, 1, new double[2]), product));
    }

    [Fact]
    public void AZeroOperatorHasZeroValues()
    {
        Exact zero = Exact.Build.Dense(30, 20);
        SvdResult model = Svd.OfOperator(new Products(zero, zero.Transpose()), 3);
        Assert.Equal([0, 0, 0], model.SingularValues.ToArray());
        AssertOrthonormal(model.V);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        Exact a = Gaussian(20, 20, 1);
        static string Refusal(Func<object> call) => Assert.ThrowsAny<ArgumentException>(call).Message;

        Assert.Contains("transpose", Refusal(() => Svd.OfOperator(new Products(a, a), 2)));
        Assert.Contains("NaN", Refusal(() => Svd.OfOperator(new Products(a * double.NaN, a), 2)));
        Assert.Contains("rescale", Refusal(() => Svd.OfOperator(new Products(a * 1e200, a), 2)));
        Assert.Contains("from 1 to 20", Refusal(() => Svd.OfOperator(new Products(a, a), 21)));
        Assert.Contains(
            "no rows to sample", Refusal(() => Svd.OfOperator(new Products(a, a), 2, new() { Method = SvdMethod.Sample })));
        Assert.Contains("20 rows", Refusal(() => LinearOperator.Scaled(a.ToDense(), new double[3], default)));
        Assert.Contains(
            "Scale 19", Refusal(() => LinearOperator.Scaled(a.ToDense(), default, (double[])[.. new double[19], double.NaN])));
    }

    private sealed class Products(Exact a, Exact transposed) : LinearOperator(a.RowCount, a.ColumnCount)
    {
        public override void Multiply(DenseMatrix x, Span<double> result) =>
            (a * x.ToExact()).ToRowMajorArray().CopyTo(result);

        public override void MultiplyTransposed(DenseMatrix y, Span<double> result) =>
            (transposed * y.ToExact()).ToRowMajorArray().CopyTo(result);
    }
}
