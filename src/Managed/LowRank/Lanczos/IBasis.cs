using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>
/// Room for the long vectors of an iteration on G = A' A / ‖A‖², as columns, in one precision. Columns are addressed
/// in whole blocks of <see cref="Panels.Width"/>.
/// </summary>
internal interface IBasis : IDisposable
{
    /// <summary>The length of a column.</summary>
    int Rows { get; }

    /// <summary>The relative rounding error of the precision.</summary>
    double Epsilon { get; }

    /// <summary>Independent entries with the variance of <see cref="DenseMatrix.Noise"/>.</summary>
    void FillWithNoise(Range columns);

    void Write(DenseMatrix block, int first);

    /// <summary>Copies the columns, of which there may be any number.</summary>
    DenseMatrix Read(Range columns);

    /// <summary>Sets the columns from <paramref name="first"/> on to (G - root) / unit times others.</summary>
    void ApplyGram(Range columns, double root, double unit, int first);

    /// <summary>left' right.</summary>
    DenseMatrix Inner(Range left, Range right);

    /// <summary>
    /// Sets the columns from <paramref name="first"/> on to <c>source</c> times the coefficients. They may be among
    /// the source's. The rest of their last block is lost.
    /// </summary>
    void Combine(Range source, DenseMatrix coefficients, int first);
}
