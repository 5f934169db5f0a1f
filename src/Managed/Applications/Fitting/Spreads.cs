using Sublinear.Matrices;

namespace Sublinear.Applications;

/// <summary>Measures each column by a unit of its own.</summary>
/// <remarks>
/// A spread is how far the entries reach above the mean plus how far below, where each reach is an average distance
/// weighted by distance. It is 2.5 standard deviations of a normal column, and 1 for any column of zeros and ones. The
/// standard deviation itself would inflate rare words and items, until a model learned them by heart.
/// </remarks>
internal static class Spreads
{
    // Weight below this share of the total is the rounding error of a column that has no missing entry.
    private const double Negligible = 1e-10;

    /// <summary>The spread of each column of weighted rows, or 0 if it is constant.</summary>
    public static double[] Of(Matrix rows, double[] weights, double[] means)
    {
        var sides = new Sides[rows.Columns];
        int[] columns = new int[rows.Columns];
        double[] values = new double[rows.Columns];
        for (int t = 0; t < rows.Rows; t++)
        {
            for (int p = 0, count = rows.CopyRow(t, columns, values); p < count; p++)
            {
                sides[columns[p]].Add(values[p] - means[columns[p]], weights[t]);
            }
        }

        double total = weights.Sum();
        return [.. sides.Zip(means, (side, mean) =>
        {
            double zeros = total - side.Weight;
            side.Add(-mean, zeros > Negligible * total ? zeros : 0);
            return side.Spread;
        })];
    }

    private struct Sides
    {
        private double _above, _squaresAbove, _below, _squaresBelow;

        public double Weight { get; private set; }

        public readonly double Spread =>
            _above > 0 && _below > 0 ? (_squaresAbove / _above) + (_squaresBelow / _below) : 0;

        public void Add(double deviation, double weight)
        {
            double up = (Math.Abs(deviation) + deviation) / 2, down = up - deviation;
            Weight += weight;
            (_above, _squaresAbove) = (_above + (weight * up), _squaresAbove + (weight * up * up));
            (_below, _squaresBelow) = (_below + (weight * down), _squaresBelow + (weight * down * down));
        }
    }
}
