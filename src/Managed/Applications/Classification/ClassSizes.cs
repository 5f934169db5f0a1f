using System.Runtime.InteropServices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>The classes that occur in some labels, and how often.</summary>
internal sealed class ClassSizes
{
    public const int MostClasses = 1024;

    // A class that expects fewer rows than this from uniform draws gets draws of its own.
    private const int FewestRows = 32;

    private readonly int[] _labels;
    private readonly Dictionary<int, int> _sizes = [];

    /// <exception cref="ArgumentException">There are too few classes or too many.</exception>
    public ClassSizes(int[] labels)
    {
        _labels = labels;
        foreach (int label in labels)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_sizes, label, out _)++;
        }

        Classes = _sizes.Count is >= 2 and <= MostClasses
            ? [.. _sizes.Keys.Order()]
            : throw new ArgumentException(
                $"The number of classes in the labels is {_sizes.Count}; it must be from 2 to {MostClasses}.",
                nameof(labels));
    }

    /// <summary>In ascending order.</summary>
    public int[] Classes { get; }

    /// <summary>Proposes each class that is rare for this budget equally often, or is null if none is.</summary>
    public StoredVector? RareRows(int budget)
    {
        double rare = 2.0 * FewestRows * _labels.Length / budget;
        return _sizes.Values.Min() >= rare
            ? null
            : new(Array.ConvertAll(
                _labels, label => _sizes[label] is int size && size < rare ? 1 / Math.Sqrt(size) : 0));
    }
}
