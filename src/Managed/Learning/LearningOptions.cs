namespace Sublinear.Learning;

/// <summary>The settings of gradient descent, which every kind of training shares.</summary>
public abstract record LearningOptions : JobOptions
{
    private protected LearningOptions()
    {
    }

    /// <summary>
    /// How many steps to take, each on one example. The default is 1,000, and 0 leaves the values as they start.
    /// </summary>
    public int Steps { get; init; } = 1000;

    /// <summary>The length of the first steps, as a share of a typical value. The default suits the loss.</summary>
    public double? LearningRate { get; init; }

    private protected void ValidateDescent()
    {
        Require.That(Steps >= 0, $"The number of steps is {Steps}; it cannot be negative.");
        Require.That(
            LearningRate is null or (> 0 and <= 100),
            $"The learning rate is {LearningRate}; it must be above 0, and at most 100.");
    }
}
