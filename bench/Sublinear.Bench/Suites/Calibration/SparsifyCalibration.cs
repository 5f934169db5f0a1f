using Sublinear.Matrices;
using Sublinear.Sparsification;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>
/// A sparsifier has no exact method, so its time is set beside that of measuring the matrix. The truth is from Lanczos
/// run to four digits. The seeds take turns at rows and columns, and at the two norms of a product.
/// </summary>
internal sealed class SparsifyCalibration : Calibrated
{
    public override string[] Matrices => ["a9a", "optdigits", "housing", "KOS", "MovieLens", "bcsstk13", "cora"];

    public override IEnumerable<Experiment> Prepare(string matrix)
    {
        Matrix a = RealMatrices.Read(matrix).Matrix;
        Measurement<double> norm = Measure.Best(() => MatrixMeasures.Of(a).SpectralNorm, runs: 2);
        return
        [
            Sample("`sparsify`, a fifth", _ => SparsifyMethod.Hybrid),
            Sample(
                "`sparsify`, a fifth of each line",
                seed => seed % 2 == 0 ? SparsifyMethod.PerRow : SparsifyMethod.PerColumn),
            Product(a.Rows < a.Columns ? a.Transposed(new()) : a),
        ];

        Experiment Sample(string name, Func<long, SparsifyMethod> method) => new(name, a.Stored, norm.Seconds, seed =>
        {
            (double seconds, SparsifyResult result) =
                Measure.Once(() => Sparsifier.Sample(a, new() { Method = method(seed), Fraction = 0.2, Seed = seed }));
            return new(result.Quality, MatrixMeasures.SpectralDistance(a, result.Matrix) / norm.Result, seconds);
        });
    }

    /// <summary>A' A for the first columns, so that the exact product can be written out.</summary>
    private static Experiment Product(Matrix tall)
    {
        Matrix a = tall.SelectColumns([.. Enumerable.Range(0, Math.Min(tall.Columns, 500))]);
        Measurement<DenseMatrix> exact = Measure.Best(() => ApproximateProduct.Exact(a, a, new()).ToDense(), runs: 2);
        return new("approximate product", a.Stored, exact.Seconds, seed =>
        {
            ProductNorm norm = seed % 2 == 0 ? ProductNorm.Frobenius : ProductNorm.Spectral;
            (double seconds, ProductResult result) =
                Measure.Once(() => ApproximateProduct.MultiplyTransposed(a, a, new() { Norm = norm, Seed = seed }));
            double Size(DenseMatrix m) =>
                norm is ProductNorm.Frobenius ? m.FrobeniusNorm : SpectralNorm.Of(m, 1e-3, new());
            DenseMatrix difference = result.Product.ToDense().Copy().Add(exact.Result, -1);
            return new(result.Quality, Size(difference) / Size(exact.Result), seconds);
        });
    }
}
