using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>Draws sparse, unbiased estimates of one matrix. Each draw is independent of the others.</summary>
internal interface IEntrySampler
{
    ErrorModel Errors { get; }

    /// <summary>Draws at an effort, as <see cref="Errors"/> counts it.</summary>
    CsrMatrix Draw(double effort, Job job);
}
