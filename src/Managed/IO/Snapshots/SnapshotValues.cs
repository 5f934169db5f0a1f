using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>How numbers, text, ids and matrices are laid out in a snapshot's arrays.</summary>
internal static class SnapshotValues
{
    public static Snapshot AddInteger(this Snapshot snapshot, string name, long value) =>
        snapshot.AddArray<long>(name, new[] { value });

    public static long GetInt64(this Snapshot snapshot, string name) => snapshot.GetArray<long>(name, 1).Span[0];

    /// <summary>An integer, which must lie in the range.</summary>
    public static int GetInteger(this Snapshot snapshot, string name, int least = 0, int most = int.MaxValue)
    {
        long value = snapshot.GetInt64(name);
        Snapshot.Require(value >= least && value <= most, $"'{name}' is {value}, and must be from {least} to {most}");
        return (int)value;
    }

    public static Snapshot AddFlag(this Snapshot snapshot, string name, bool value) =>
        snapshot.AddInteger(name, value ? 1 : 0);

    public static bool GetFlag(this Snapshot snapshot, string name) => snapshot.GetInteger(name, 0, 1) == 1;

    public static Snapshot AddNumber(this Snapshot snapshot, string name, double value) =>
        snapshot.AddNumbers(name, new[] { value });

    /// <summary>A number, which must be finite.</summary>
    public static double GetNumber(this Snapshot snapshot, string name) => snapshot.GetNumbers(name, 1).Span[0];

    public static Snapshot AddNumbers(this Snapshot snapshot, string name, ReadOnlyMemory<double> values) =>
        snapshot.AddArray(name, values);

    /// <summary>Numbers, which must be finite, and have the given length if there is one.</summary>
    public static ReadOnlyMemory<double> GetNumbers(this Snapshot snapshot, string name, long? length = null)
    {
        ReadOnlyMemory<double> values = snapshot.GetArray<double>(name, length);
        Snapshot.Require(
            values.IsEmpty || TensorPrimitives.IsFiniteAll(values.Span), $"a number in '{name}' is not finite");
        return values;
    }

    /// <summary>Adds single-precision numbers, as the int32 of their bits.</summary>
    public static Snapshot AddSingles(this Snapshot snapshot, string name, ReadOnlyMemory<float> values) =>
        snapshot.AddArray<int>(name, MemoryMarshal.Cast<float, int>(values.Span).ToArray());

    /// <summary>Single-precision numbers, which must lie between two bounds.</summary>
    public static ReadOnlyMemory<float> GetSingles(
        this Snapshot snapshot, string name, long length, float least, float most)
    {
        ReadOnlySpan<float> stored = MemoryMarshal.Cast<int, float>(snapshot.GetArray<int>(name, length).Span);
        Snapshot.Require(
            stored.IsEmpty || (TensorPrimitives.Min(stored) >= least && TensorPrimitives.Max(stored) <= most),
            $"a number in '{name}' is out of range");
        Memory<float> values = Buffers.Allocate<float>(length);
        stored.CopyTo(values.Span);
        return values;
    }

    /// <summary>Indices, which must ascend strictly within [0, <paramref name="count"/>).</summary>
    public static int[] GetAscending(this Snapshot snapshot, string name, int count)
    {
        int[] indices = snapshot.GetArray<int>(name).ToArray();
        bool ascending = indices.Prepend(-1).Zip(indices.Append(count)).All(pair => pair.First < pair.Second);
        Snapshot.Require(ascending, $"the indices in '{name}' do not ascend within [0, {count})");
        return indices;
    }

    public static Snapshot AddEstimate(this Snapshot snapshot, string name, Estimate estimate) =>
        snapshot.AddNumbers(name, new[] { estimate.Value, estimate.StandardError });

    public static Estimate GetEstimate(this Snapshot snapshot, string name)
    {
        ReadOnlySpan<double> pair = snapshot.GetArray<double>(name, 2).Span;
        return new(pair[0], pair[1]);
    }

    public static Snapshot AddQuality(this Snapshot snapshot, Quality quality) => snapshot
        .AddNumbers("quality", new[] { quality.Error, quality.Tolerance })
        .AddFlag("quality/converged", quality.Converged)
        .AddInteger("quality/entries-read", quality.EntriesRead);

    /// <summary>What <see cref="AddQuality"/> stored, or null in a file from before results had one.</summary>
    public static Quality? GetQuality(this Snapshot snapshot)
    {
        if (!snapshot.Has("quality"))
        {
            return null;
        }

        ReadOnlySpan<double> pair = snapshot.GetArray<double>("quality", 2).Span;
        return new(pair[0], pair[1], snapshot.GetFlag("quality/converged"), snapshot.GetInt64("quality/entries-read"));
    }

    // Text is UTF-16 because every .NET string survives that, and one with a lone surrogate would not survive UTF-8.
    public static Snapshot AddText(this Snapshot snapshot, string name, string text) =>
        snapshot.AddArray(name, text.AsMemory());

    /// <summary>Adds ids or other strings, as they are now. Null adds nothing.</summary>
    public static Snapshot AddIds(this Snapshot snapshot, string name, IEnumerable<string>? ids)
    {
        if (ids is null)
        {
            return snapshot;
        }

        string[] all = [.. ids];
        return snapshot.AddText(name, string.Concat(all)).AddArray<int>(
            $"{name}/lengths", Array.ConvertAll(all, id => id.Length));
    }

    /// <summary>Ids, or null if none were stored.</summary>
    public static IdMap? GetIds(this Snapshot snapshot, string name) =>
        snapshot.GetStrings(name) is { } ids ? new(ids) : null;

    /// <summary>What <see cref="AddIds"/> stored, where strings may repeat; or null if none were stored.</summary>
    public static string[]? GetStrings(this Snapshot snapshot, string name)
    {
        if (!snapshot.Has(name))
        {
            return null;
        }

        ReadOnlySpan<char> text = snapshot.GetArray<char>(name).Span;
        ReadOnlySpan<int> lengths = snapshot.GetArray<int>($"{name}/lengths").Span;
        string fault = $"the lengths of '{name}' do not fit its text";
        string[] strings = new string[lengths.Length];
        for (int i = 0; i < strings.Length; i++)
        {
            Snapshot.Require((uint)lengths[i] <= (uint)text.Length, fault);
            strings[i] = text[..lengths[i]].ToString();
            text = text[lengths[i]..];
        }

        Snapshot.Require(text.IsEmpty, fault);
        return strings;
    }

    /// <summary>Adds a matrix. A dynamic one is copied as it is now, and stored in CSR form.</summary>
    public static Snapshot AddMatrix(this Snapshot snapshot, string name, Matrix matrix)
    {
        matrix = matrix.Freeze(new Job());
        snapshot.AddArray<int>(name, new[] { matrix.Rows, matrix.Columns });
        return matrix is CsrMatrix sparse
            ? snapshot.AddArray($"{name}/offsets", sparse.Offsets)
                .AddArray($"{name}/indices", sparse.Indices)
                .AddArray($"{name}/values", sparse.Values)
            : snapshot.AddArray($"{name}/values", matrix.ToDense().Packed);
    }

    /// <summary>A dense or CSR matrix, as it was stored.</summary>
    public static Matrix GetMatrix(this Snapshot snapshot, string name)
    {
        ReadOnlySpan<int> shape = snapshot.GetArray<int>(name, 2).Span;
        ReadOnlyMemory<double> values = snapshot.GetArray<double>($"{name}/values");
        return snapshot.Has($"{name}/offsets")
            ? new CsrMatrix(shape[0], shape[1],
                snapshot.GetArray<long>($"{name}/offsets"), snapshot.GetArray<int>($"{name}/indices"), values)
            : new DenseMatrix(shape[0], shape[1], values);
    }

    /// <summary>A matrix that must be dense and finite, as a model's factor is.</summary>
    public static DenseMatrix GetDense(this Snapshot snapshot, string name)
    {
        ReadOnlySpan<int> shape = snapshot.GetArray<int>(name, 2).Span;
        Snapshot.Require(!snapshot.Has($"{name}/offsets"), $"'{name}' is not dense");
        return new(shape[0], shape[1], snapshot.GetNumbers($"{name}/values"));
    }
}
