using Sublinear.Matrices;

namespace Sublinear.Regression.Constrained;

/// <summary>H = V diag(values)² V', a stand-in for A' A.</summary>
internal sealed class Hessian
{
    private readonly double[] _values;
    private readonly DenseMatrix _v;
    private readonly Job _job;

    private Hessian(double[] values, DenseMatrix v, Job job)
    {
        (_values, _v, _job) = (values, v, job);
        Whitener = v.Copy().ScaleColumns(Array.ConvertAll(values, value => 1 / value));
        ColumnLengths = Array.ConvertAll(Norms.SquaredRows(v.Copy().ScaleColumns(values), job), Math.Sqrt);
        Condition = Whitener.Copy().ScaleRows(ColumnLengths).Length();
    }

    public double Largest => _values[0];

    public double Smallest => _values[^1];

    /// <summary>The N for which N' H N is the identity.</summary>
    public DenseMatrix Whitener { get; }

    /// <summary>The roots of the diagonal of H.</summary>
    public double[] ColumnLengths { get; }

    /// <summary>About the condition number of A, once its columns have one length.</summary>
    public double Condition { get; }

    /// <summary>The Gram matrix of these rows, without the directions that are only rounding error.</summary>
    public static Hessian Of(Matrix rows, Job job)
    {
        DenseSvd svd = (rows.Rows > rows.Columns ? new Design(rows).Triangle(0, job) : rows.ToDense()).Svd(job);
        int rank = svd.Values.NumericalRank(Preconditioner.RankTolerance(rows.Rows));
        return new(svd.Values[..rank], svd.V.Slice(.., ..rank).Copy(), job);
    }

    /// <summary>Whether it has every direction that A has. A random one of those that it lacks is tried on A.</summary>
    public bool Covers(Matrix a)
    {
        if (_values.Length == 0 || _values.Length == a.Columns)
        {
            return _values.Length > 0;
        }

        var noise = DenseMatrix.Noise(a.Columns, 1, _job.Random);
        return a.Times(Outside(noise), _job).Length()
            <= Preconditioner.RankTolerance(a.Rows) * a.FrobeniusNorm * noise.Length();
    }

    /// <summary>factor H.</summary>
    public Hessian Times(double factor) => new(Array.ConvertAll(_values, value => value * Math.Sqrt(factor)), _v, _job);

    /// <summary>√(x' H x), which estimates ‖A x‖.</summary>
    public double Length(DenseMatrix x) => _v.TransposeTimes(x, _job).ScaleRows(_values).Length();

    /// <summary>(H + shift I)⁻¹ y, which for no shift is the pseudo-inverse.</summary>
    public DenseMatrix Solve(DenseMatrix y, double shift = 0)
    {
        double[] inverses = Array.ConvertAll(_values, value => 1 / ((value * value) + shift));
        DenseMatrix x = _v.Times(_v.TransposeTimes(y, _job).ScaleRows(inverses), _job);
        return shift == 0 || _values.Length == y.Rows ? x : x.Add(Outside(y), 1 / shift);
    }

    private DenseMatrix Outside(DenseMatrix y) => y.Copy().AddProduct(_v, _v.TransposeTimes(y, _job).Scale(-1), _job);
}
