using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Spectral;

/// <summary>Decompositions by passes over a whole matrix.</summary>
internal static class WholeFit
{
    // Of the squared values. The vectors have about half as many digits.
    private const double Tolerance = 1e-12;

    /// <summary>A decomposition whose vectors are stored, its triplets, and how many passes it took.</summary>
    public static (Decomposition Model, DenseSvd Svd, int Passes) Of(Operand a, int rank, bool symmetric, Job job)
    {
        (DenseSvd svd, int passes) = Triplets(a, rank, Tolerance, job);
        if (symmetric && svd.Values.Length > 0)
        {
            (svd, passes) = (Eigenpairs(a.Operator, svd, job), passes + 1);
        }

        svd = svd.Signed(Basis.Signs(svd.V));
        double[] residuals = a.Operator.TransposeTimes(svd.U, job)
            .AddColumns(svd.V, Array.ConvertAll(svd.Values, value => -value)).ColumnNorms();
        var right = Basis.Of(svd.V, job);
        Decomposition model = new(symmetric ? right : Basis.Of(svd.U, job), right, svd.Values, svd.Values.Length)
        {
            Residual = residuals.Zip(svd.Values, (residual, value) => residual / Math.Abs(value))
                .Append(Decomposition.Rounding).Max(),
        };
        return (model, svd, passes + 1);
    }

    /// <summary>
    /// The leading singular triplets that are more than rounding error, and how many passes they took.
    /// </summary>
    public static (DenseSvd Svd, int Passes) Triplets(Operand a, int rank, double tolerance, Job job)
    {
        (int rows, int columns) = (a.Operator.Rows, a.Operator.Columns);
        rank = Math.Min(rank, Math.Min(rows, columns));
        if (rank == 0 || a.SquaredNorm == 0)
        {
            return (new(DenseMatrix.Zeros(rows, 0), [], DenseMatrix.Zeros(columns, 0)), 0);
        }

        SvdSolution found = SvdSolution.Iterate(a, rank, null, tolerance, job);
        DenseSvd image = a.Operator.Times(found.Spectrum.Vectors, job).TallSvd(rank, job);
        return ((image with { V = found.Spectrum.Vectors.Times(image.V, job) }).Leading(rank), found.Passes + 1);
    }

    /// <summary>
    /// A singular vector may mix two eigenvectors whose values differ only in sign. Its left and right forms span both.
    /// </summary>
    private static DenseSvd Eigenpairs(ILinearOperator a, DenseSvd svd, Job job)
    {
        DenseMatrix span = 2 * svd.Values.Length < a.Rows
            ? svd.V.Beside(svd.U).Qr(job).Q
            : DenseMatrix.Identity(a.Rows, a.Rows);
        DenseSvd core = Core.Diagonalize(span.TransposeTimes(a.Times(span, job), job), symmetric: true, job)
            .Leading(svd.Values.Length);
        DenseMatrix vectors = span.Times(core.V, job);
        return new(vectors, core.Values, vectors);
    }
}
