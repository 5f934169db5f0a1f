namespace Sublinear.Matrices;

/// <summary>a = U diag(Values) V', with descending values and orthonormal columns.</summary>
internal sealed record DenseSvd(DenseMatrix U, double[] Values, DenseMatrix V);
