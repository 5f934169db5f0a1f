using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>
/// The system (T' T + lambda I) Z = RightSide, with the best Z so far and the coefficients X that follow from it.
/// </summary>
/// <remarks>
/// Its residual is computed from that of the regression, B - A X, so it does not suffer from squaring A.
/// </remarks>
internal abstract class NormalEquations(ILinearOperator t, DenseMatrix b, double lambda, DenseMatrix rightSide)
{
    public ILinearOperator T { get; } = t;

    public DenseMatrix B { get; } = b;

    public double Lambda => lambda;

    public DenseMatrix RightSide { get; } = rightSide;

    public DenseMatrix Z { get; } = DenseMatrix.Zeros(t.Columns, b.Columns);

    public abstract DenseMatrix X { get; }

    /// <summary>RightSide - (T' T + lambda I) Z.</summary>
    public DenseMatrix Residual { get; protected set; } = rightSide;

    /// <summary>
    /// For each target, the length of the vector that T' multiplied to give the residual, and so of its rounding error.
    /// </summary>
    public abstract double[] Exposure { get; }

    /// <summary>The length of each column of B - A X.</summary>
    public double[] Misfits { get; protected set; } = b.ColumnNorms();

    public double Misfit => TensorPrimitives.Norm<double>(Misfits);

    /// <summary>How many entries a pass over T reads, or all of them if it does not say.</summary>
    public long Entries => T.Entries ?? ((long)T.Rows * T.Columns);

    public long EntriesRead { get; private set; }

    public void CountPass() => EntriesRead += Entries;

    /// <summary>The same system for other targets, from the start.</summary>
    public abstract NormalEquations For(DenseMatrix targets, Job job);

    /// <summary>Adds to Z, and leaves the residuals as they were.</summary>
    public virtual void Advance(DenseMatrix step, Job job) => Z.Add(step);

    /// <summary>Brings the residuals up to date.</summary>
    public abstract void Measure(Job job);
}

/// <summary>(A' A + lambda I) X = A' B.</summary>
internal sealed class PrimalEquations : NormalEquations
{
    public PrimalEquations(ILinearOperator a, DenseMatrix b, double lambda, Job job)
        : base(a, b, lambda, a.TransposeTimes(b, job)) => CountPass();

    public override DenseMatrix X => Z;

    public override double[] Exposure => Misfits;

    public override NormalEquations For(DenseMatrix targets, Job job) => new PrimalEquations(T, targets, Lambda, job);

    public override void Measure(Job job)
    {
        CountPass();
        using Scratch scratch = new();
        DenseMatrix errors = scratch.Rent(B.Rows, B.Columns);
        B.CopyTo(errors);
        Residual = T.AddAndPullBack(X.Copy().Scale(-1), errors, job).Add(X, -Lambda);
        Misfits = errors.ColumnNorms();
    }
}

/// <summary>(A A' + lambda I) Z = B, where X = A' Z. It is given A'.</summary>
internal sealed class DualEquations(ILinearOperator transposed, DenseMatrix b, double lambda)
    : NormalEquations(transposed, b, lambda, b)
{
    // X is added up step by step: A' Z, formed at the end, would have the rounding error of the much larger Z.
    public override DenseMatrix X { get; } = DenseMatrix.Zeros(transposed.Rows, b.Columns);

    public override double[] Exposure => X.ColumnNorms();

    public override NormalEquations For(DenseMatrix targets, Job job) => new DualEquations(T, targets, Lambda);

    public override void Advance(DenseMatrix step, Job job)
    {
        CountPass();
        base.Advance(step, job);
        X.Add(T.Times(step, job));
    }

    public override void Measure(Job job)
    {
        CountPass();
        DenseMatrix errors = T.TransposeTimes(X, job).Scale(-1).Add(B);
        Misfits = errors.ColumnNorms();
        Residual = errors.Add(Z, -Lambda);
    }
}
