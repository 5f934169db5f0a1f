using MathNet.Numerics.LinearAlgebra;
using Sublinear.Applications;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Regression;
using Exact = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>The textbook answers for a real matrix, by way of its SVD and of ridge regression.</summary>
internal sealed class ExactLearners
{
    public const int Rank = 5;

    private readonly Exact _members;
    private readonly Exact _deviations;

    /// <summary>The target is the label, or else a row's norm. If it has many values, its halves are classes.</summary>
    public ExactLearners(MatrixData data)
    {
        Data = data.Matrix;
        Targets =
            data.Labels.IsEmpty ? Array.ConvertAll(Norms.SquaredRows(Data, new()), Math.Sqrt) : data.Labels.ToArray();
        double[] levels = [.. Targets.Distinct().Order()];
        double median = Targets.Order().ElementAt(Targets.Length / 2);
        Labels = Array.ConvertAll(
            Targets, target => levels.Length <= 10 ? Array.IndexOf(levels, target) : target < median ? 0 : 1);
        Components = Svd.Truncated(Data, Rank, new() { Center = true, Tolerance = 1e-13 });
        _members = Exact.Build.Dense(Data.Rows, Labels.Max() + 1, (i, c) => Labels[i] == c ? 1 : 0);
        _deviations = ToExact(Data.MultiplyTransposed(ToDense(_members.NormalizeColumns(1))))
            .MapIndexed((j, _, mean) => mean - Components.Mean.Span[j], Zeros.Include);
    }

    public Matrix Data { get; }

    public double[] Targets { get; }

    public int[] Labels { get; }

    public SvdResult Components { get; }

    public static Exact ToExact(DenseMatrix a) => Exact.Build.DenseOfRowMajor(a.Rows, a.Columns, a.ToArray());

    /// <summary>The centred rows times some columns.</summary>
    public Exact Project(Exact columns)
    {
        Vector<double> shift = Vector<double>.Build.Dense(Components.Mean.ToArray()) * columns;
        return ToExact(Data.Multiply(ToDense(columns))).MapIndexed((_, k, value) => value - shift[k], Zeros.Include);
    }

    /// <summary>The predictions of principal component regression, less their mean.</summary>
    public Exact Regression()
    {
        Exact coordinates = Project(ToExact(Components.V));
        return coordinates * coordinates.TransposeThisAndMultiply(coordinates)
            .Solve(coordinates.TransposeThisAndMultiply(Exact.Build.Dense(Data.Rows, 1, Targets)));
    }

    /// <summary>Every row's scores, for options that give lambda, and either no rank or this class's.</summary>
    public Exact Scores(ClassifierOptions options)
    {
        Vector<double> counts = _members.ColumnSums();
        Exact sizes = Exact.Build.DenseOfDiagonalVector(counts);
        (Exact weights, Vector<double> offsets) = (_deviations, 0 * counts);
        if (options.Method == ClassifierMethod.Svm)
        {
            (weights, offsets) = (Solve(options) * 2 * sizes, (2 * counts / Data.Rows) - 1);
        }
        else if (options.Method == ClassifierMethod.Lda)
        {
            // Woodbury's identity takes the scatter between the classes out of the total.
            Exact solved = Solve(options);
            Exact rest =
                Exact.Build.DenseIdentity(counts.Count) - (sizes * _deviations.TransposeThisAndMultiply(solved));
            (weights, offsets) = ((Data.Rows - counts.Count) * solved * rest.Inverse(), counts.PointwiseLog());
        }

        offsets -= options.Method == ClassifierMethod.Svm
            ? 0 * counts
            : _deviations.TransposeThisAndMultiply(weights).Diagonal() / 2;
        return Project(weights).MapIndexed((_, c, score) => score + offsets[c], Zeros.Include);
    }

    private static DenseMatrix ToDense(Exact a) => new(a.RowCount, a.ColumnCount, a.ToRowMajorArray());

    /// <summary>The inverse of the scatter matrix plus lambda, times the classes' deviations from the mean.</summary>
    private Exact Solve(ClassifierOptions options)
    {
        double lambda = options.Lambda!.Value;
        if (options.Rank is null)
        {
            return ToExact(Ridge.Fit(Data, ToDense(_members.NormalizeColumns(1)), lambda).Coefficients);
        }

        double[] inverses = [.. Components.SingularValues.ToArray().Select(value => 1 / ((value * value) + lambda))];
        Exact v = ToExact(Components.V);
        return (inverses[^1] * _deviations)
            + (v * v.TransposeThisAndMultiply(_deviations).MapIndexed((k, _, x) => x * (inverses[k] - inverses[^1])));
    }
}
