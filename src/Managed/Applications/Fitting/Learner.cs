using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>A model, the weighed sample that it was fitted to, and how good it is.</summary>
internal sealed record Fitted<TModel>(TModel Model, Scatter Scatter, Quality Quality);

/// <summary>How one model differs from another, relative to that one's size.</summary>
/// <param name="Square">The squared distance.</param>
/// <param name="Growth">How much larger it is.</param>
internal readonly record struct Deviation(double Square, double Growth = 0)
{
    /// <summary>In the Frobenius norm. It changes the other.</summary>
    public static Deviation Between(DenseMatrix fit, DenseMatrix other)
    {
        double size = fit.FrobeniusNorm, otherSize = other.FrobeniusNorm;
        return size > 0
            ? new(Math.Pow(other.Add(fit, -1).FrobeniusNorm / size, 2), (otherSize / size) - 1)
            : new(Math.Sign(otherSize));
    }
}

/// <summary>Fits one kind of model to samples of growing size, until it is near the model of all the data.</summary>
internal abstract class Learner<TModel>(FitOptions options, SampleQueryRun run)
{
    // A fit is never taken to be more than this many times the size of the exact model.
    private const double MostInflation = 10;

    public Job Job => run.Job;

    protected double Tolerance => run.Options.Aim;

    protected virtual bool Standardizes => false;

    public Fitted<TModel> Run(TrainingData data)
    {
        // The effort counts multiples of the first size.
        int first = options.Rows ?? data.FirstSize;
        int Size(Effort effort) => int.CreateSaturating((long)first * effort.Lines);
        ((TModel model, Scatter scatter), Quality quality) = run.Refine(
            new Plan<(TModel, Scatter)>(effort => FitAndCheck(Draw(data, Size(effort))))
            {
                MostLines = options.Rows is null ? data.MostSize / first : 1,
                Cost = effort => data.Cost(Size(effort)),
                Passes = options.Rows is null && data.WholeCost is double cost
                    ? new(cost, () => FitAndCheck(data.Draw(int.MaxValue, run)))
                    : null,
            });
        return new(model, scatter, quality);
    }

    /// <summary>Whether a sample has all that a fit needs. No check could show what it lacks altogether.</summary>
    protected virtual bool Suffices(TrainingSample sample) => true;

    protected abstract TModel Fit(Scatter scatter);

    /// <summary>Compares other models with this one.</summary>
    protected abstract Func<TModel, Deviation> DeviationFrom(TModel model, Scatter scatter);

    /// <summary>The error that a squared distance amounts to.</summary>
    protected virtual double Error(double squaredDistance) => Math.Sqrt(squaredDistance);

    private TrainingSample Draw(TrainingData data, int size)
    {
        TrainingSample sample = data.Draw(size, run);
        return options.Rows is null && 2L * size <= data.MostSize && !sample.IsWhole && !Suffices(sample)
            ? Draw(data, 2 * size)
            : sample;
    }

    private Checked<(TModel, Scatter)> FitAndCheck(TrainingSample sample)
    {
        Jackknife jackknife = new(sample, Standardizes, Job);
        Scatter scatter = jackknife.Weigh();
        TModel model = Fit(scatter);

        // A sample is a copy, so only passes over the whole data read more of it.
        run.Counter.Add(sample.IsWhole ? scatter.Passes * sample.Entries.Stored : 0);
        return new((model, scatter), new(
            Missed: sample.IsWhole ? default : SamplingError(jackknife, DeviationFrom(model, scatter)),
            Fixed: ErrorParts.Measured(Error(scatter.IterationError * scatter.IterationError))));
    }

    /// <summary>
    /// Each group's absence gives one draw of the squared error, and so does the truth. So the margin is that of one
    /// more draw, not of their mean. A fit that grows as its sample shrinks is larger than the exact model, by whose
    /// size the error is measured.
    /// </summary>
    private Estimate SamplingError(Jackknife jackknife, Func<TModel, Deviation> compare)
    {
        const int Others = Jackknife.Groups - 1;
        Deviation[] deviations = [.. Enumerable.Range(0, Jackknife.Groups).Select(group =>
        {
            Job.Report("Checking", (double)group / Jackknife.Groups);
            return compare(Fit(jackknife.Weigh(without: group)));
        })];
        double exactSize = Math.Clamp(1 - (Others * deviations.Average(each => each.Growth)), 1 / MostInflation, 1);
        double[] squares = [.. deviations.Select(each => Others * each.Square / exactSize / exactSize)];

        // Leaving a little out shows only the first order of the error. The next one is about its square.
        double nextOrder = 1 + Math.Min(1, Math.Sqrt(squares.Average()));
        var square = Estimate.OfMean(Array.ConvertAll(squares, each => nextOrder * each));
        Estimate error = ErrorParts.Measured(Error(square.Value));
        double atMost = Error(square.Value + (2 * square.StandardError * Math.Sqrt(Jackknife.Groups + 1)));
        return error with { StandardError = Math.Max(error.StandardError, (atMost - error.Value) / 2) };
    }
}
