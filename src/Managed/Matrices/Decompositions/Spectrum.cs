namespace Sublinear.Matrices;

/// <summary>Orthonormal columns, each with its singular value or eigenvalue, in descending order.</summary>
internal sealed record Spectrum(double[] Values, DenseMatrix Vectors)
{
    public Spectrum Take(int count) =>
        count == Values.Length ? this : new(Values[..count], Vectors.Slice(.., ..count).Copy());
}
