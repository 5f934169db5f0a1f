using System.Numerics.Tensors;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Applications;

/// <summary>
/// One weighing of a sample. A row x counts as z = (x - mean) diag(column scales), so that the weighted sum of z' z
/// estimates the data's scatter matrix S. Fits work on z.
/// </summary>
internal sealed class Scatter
{
    // A column whose scatter is a smaller share of its squares is constant but for rounding.
    private const double Constant = 1e-12;

    // Of each squared singular value of a sample, whose own error is far larger.
    private const double SamplePrecision = 1e-4;

    private readonly double[] _shift;
    private readonly Func<DenseMatrix> _gram;
    private readonly Job _job;

    /// <param name="sample">The sample.</param>
    /// <param name="weights">How many rows each stands for.</param>
    /// <param name="columnScales">The root of how many columns each stands for.</param>
    /// <param name="standardize">Whether each column is also divided by its spread.</param>
    /// <param name="gram">Gives the weighted Gram matrix of the sample's entries, as a new matrix.</param>
    /// <param name="job">The job.</param>
    public Scatter(
        TrainingSample sample, double[] weights, double[] columnScales, bool standardize, Func<DenseMatrix> gram,
        Job job)
    {
        (Sample, Weights, Count, _gram, _job) = (sample, weights, TensorPrimitives.Sum<double>(weights), gram, job);
        _shift = Read().TransposeTimes(DenseMatrix.OfColumn(weights), job).Scale(1 / Count).ToArray();
        ColumnScales = standardize
            ? [.. Spreads.Of(Read(), weights, _shift)
                .Zip(columnScales, (spread, scale) => spread > 0 ? scale / spread : 0)]
            : columnScales;
    }

    public TrainingSample Sample { get; }

    public double[] Weights { get; }

    public double[] ColumnScales { get; }

    /// <summary>How many rows the sample stands for.</summary>
    public double Count { get; }

    /// <summary>How many passes over the sample's entries have been made.</summary>
    public long Passes { get; private set; }

    /// <summary>The largest relative error that an iteration has left.</summary>
    public double IterationError { get; set; }

    public double[] Mean => [.. Sample.Origin.Zip(_shift, (origin, shift) => origin + shift)];

    /// <summary>The rows z, each times the root of its weight. They are not formed, so sparse ones stay so.</summary>
    public Operand Rows => field ??= Operand.Shifted(Scaled, new(Roots, ScaledShift), _job);

    private double[] Roots => field ??= Array.ConvertAll(Weights, Math.Sqrt);

    private double[] ScaledShift => field ??= [.. _shift.Zip(ColumnScales, (shift, scale) => shift * scale)];

    private Matrix Scaled => field ??= Sample.IsWhole && !ColumnScales.AsSpan().ContainsAnyExcept(1.0)
        ? Sample.Entries
        : Read().Scaled(Roots, ColumnScales, _job);

    /// <summary>S itself, as a new matrix.</summary>
    public DenseMatrix Form()
    {
        Passes++;
        DenseMatrix gram = _gram();
        double[] squares = gram.Diagonal();
        gram.AddProduct(DenseMatrix.OfColumn(_shift), DenseMatrix.OfRow(_shift).Copy().Scale(-Count), _job);
        double[] scales = [.. ColumnScales.Select((scale, j) => gram[j, j] > Constant * squares[j] ? scale : 0)];
        return gram.ScaleRows(scales).ScaleColumns(scales);
    }

    /// <summary>S x. For so few columns, two products in turn are faster than the fused one.</summary>
    public DenseMatrix Times(DenseMatrix x)
    {
        Passes += 2;
        var shift = DenseMatrix.OfColumn(ScaledShift);
        return Scaled.TransposeTimes(Scaled.Times(x, _job), _job)
            .AddProduct(shift, DenseMatrix.OfRow(ScaledShift).Times(x, _job).Scale(-Count), _job);
    }

    /// <summary>The leading singular values and right vectors of the rows, no more than they have.</summary>
    /// <param name="rank">How many.</param>
    /// <param name="precision">The relative error allowed in each squared value, if the sample is all the data.</param>
    public Spectrum Leading(int rank, double precision)
    {
        rank = Math.Min(rank, Math.Min(Weights.Length, _shift.Length));
        if (!Sample.IsWhole && _shift.Length <= TrainingData.FewColumns)
        {
            Spectrum squares = Form().TopEigen(rank, _job);
            return new(
                Array.ConvertAll(squares.Values[..rank], square => Math.Sqrt(Math.Max(0, square))),
                SignRule.Apply(squares.Vectors, _job));
        }

        var fit = SvdSolution.Iterate(Rows, rank, null, Sample.IsWhole ? precision : SamplePrecision, _job);
        Passes += fit.Passes;
        IterationError = Math.Max(IterationError, fit.Converged ? 0 : Math.Sqrt(fit.Missing.Value));
        return fit.Spectrum;
    }

    /// <summary>The weighted sum of z times y, for a number y that goes with each row.</summary>
    public DenseMatrix Correlate(double[] y)
    {
        double[] weighted = new double[y.Length];
        TensorPrimitives.Multiply(y, Weights, weighted);
        return Centre(Read().TransposeTimes(DenseMatrix.OfColumn(weighted), _job), [weighted.Sum()]);
    }

    /// <summary>The weight of each of some classes of rows, and a column with the weighted sum of its z.</summary>
    public (double[] Counts, DenseMatrix Sums) SumByClass(int[] members, int classes)
    {
        double[] counts = new double[classes];
        var sums = DenseMatrix.Zeros(classes, _shift.Length);
        Matrix entries = Read();
        for (int t = 0; t < members.Length; t++)
        {
            counts[members[t]] += Weights[t];
            entries.AddRowTo(t, Weights[t], sums.WritableRow(members[t]));
        }

        return (counts, Centre(sums.Transposed(_job), counts));
    }

    /// <summary>The map from a row x to z weights + offsets.</summary>
    public AffineMap Map(DenseMatrix weights, ReadOnlySpan<double> offsets) =>
        AffineMap.Around(Mean, weights.Copy().ScaleRows(ColumnScales), offsets, _job);

    /// <summary>Turns sums of entries into sums of z, given the sums of their factors.</summary>
    private DenseMatrix Centre(DenseMatrix sums, double[] totals) =>
        sums.AddProduct(DenseMatrix.OfColumn(_shift), DenseMatrix.OfRow(totals).Copy().Scale(-1), _job)
            .ScaleRows(ColumnScales);

    private Matrix Read()
    {
        Passes++;
        return Sample.Entries;
    }
}
