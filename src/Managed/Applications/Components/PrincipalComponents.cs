using System.Numerics.Tensors;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>
/// Principal component analysis from a sample, and spectral sampling: drawing components by their variance.
/// </summary>
public static class PrincipalComponents
{
    /// <summary>Estimates the mean and the leading components from one sample of rows.</summary>
    /// <remarks>
    /// Unlike <see cref="Pca.Fit"/>, it reads only the sampled rows of a dynamic matrix. Any other takes one pass, for
    /// its norms. With no budget the sample grows from 10,000 rows, and data of under 80,000 is read whole. The error
    /// is the share of the best captured variance that the components miss, and the default tolerance is 0.01.
    /// </remarks>
    /// <param name="data">A row for each example.</param>
    /// <param name="rank">How many components, from 1 to the smaller dimension, and at most the sampled rows.</param>
    /// <param name="options">The budget.</param>
    /// <param name="progress">Told of each pass over the sample.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// The rank or an option is out of range, or an entry is not finite.
    /// </exception>
    public static SvdResult Fit(
        Matrix data, int rank, FitOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        SampleQueryRun run =
            (options ??= new()).StartRun(ComponentLearner.DefaultTolerance, progress, cancellationToken);
        new SvdOptions { Rows = options.Rows }.Validate(rank, data.Rows, data.Columns);
        (Spectrum spectrum, Scatter scatter, Quality quality) =
            new ComponentLearner(rank, options, run).Run(new StoredData(data, null));
        return new(spectrum, scatter.Mean)
        {
            Method = SvdMethod.Sample,
            CapturedEnergy = ExplainedShare(scatter, spectrum, run.Job),
            SampledRows = scatter.Sample.Rows.Count,
            Iterations = (int)scatter.Passes,
            Quality = quality,
        };
    }

    /// <summary>
    /// Draws components independently, each with its share of the total variance as its chance. The number
    /// <see cref="SvdResult.Rank"/> stands for all that the model leaves out.
    /// </summary>
    /// <exception cref="InvalidOperationException">The data has no variance.</exception>
    public static void Draw(SvdResult model, RandomSource random, Span<int> components)
    {
        ArgumentNullException.ThrowIfNull(model);
        Draw(model.SingularValues.Span, model.CapturedEnergy.Value, random, components);
    }

    /// <summary>The same for a matrix that is too large to store, and is taken as centred already.</summary>
    /// <exception cref="InvalidOperationException">The matrix is zero.</exception>
    public static void Draw(ImplicitSvd model, RandomSource random, Span<int> components)
    {
        ArgumentNullException.ThrowIfNull(model);
        Draw(model.Values.Span, model.CapturedEnergy.Value, random, components);
    }

    private static void Draw(ReadOnlySpan<double> values, double captured, RandomSource random, Span<int> components)
    {
        double sum = TensorPrimitives.SumOfSquares(values) is > 0 and double positive
            ? positive
            : throw new InvalidOperationException("No component has any variance, so there is nothing to draw.");
        using SamplingTree shares =
            new([.. values.ToArray().Select(value => value * value / sum * captured), Math.Max(0, 1 - captured)]);
        shares.Draw(random, components);
    }

    /// <summary>
    /// The ratio of the fresh rows' squared lengths along the components to their whole ones, with its error.
    /// </summary>
    private static Estimate ExplainedShare(Scatter scatter, Spectrum components, Job job)
    {
        if (scatter.Sample.IsWhole)
        {
            double kept = TensorPrimitives.SumOfSquares<double>(components.Values), all = scatter.Rows.SquaredNorm;
            return new(all > 0 ? Math.Min(1, kept / all) : 1, 0);
        }

        var fresh = Centering.Of(scatter.Sample.Check.Entries, job);
        double[] along = Norms.SquaredRows(fresh.ToOperator().Times(components.Vectors, job), job);
        double[] squares = fresh.SquaredRows(job);
        double mean = squares.Average();
        double share = mean > 0 ? Math.Min(1, along.Average() / mean) : 1;
        double[] misfits = [.. along.Zip(squares, (part, whole) => part - (share * whole))];
        return new(share, mean > 0 ? Estimate.OfMean(misfits).StandardError / mean : 0);
    }
}
