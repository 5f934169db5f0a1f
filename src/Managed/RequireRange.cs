using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Sublinear;

/// <summary>The checks that, unlike <see cref="Require"/>'s, throw <see cref="ArgumentOutOfRangeException"/>.</summary>
/// <remarks>Those of indices and lengths guard single entries, so they build their messages out of line.</remarks>
internal static class RequireRange
{
    public static void That(
        [DoesNotReturnIf(false)] bool condition,
        [InterpolatedStringHandlerArgument(nameof(condition))] ref Complaint message, string? name)
    {
        if (!condition)
        {
            throw new ArgumentOutOfRangeException(name, message.Finish());
        }
    }

    public static void Index(long index, long count, string name)
    {
        if ((ulong)index >= (ulong)count)
        {
            throw Outside(index, count, name);
        }
    }

    public static void Indices(ReadOnlySpan<long> indices, long count, string name)
    {
        foreach (long index in indices)
        {
            Index(index, count, name);
        }
    }

    /// <summary>For an argument that holds one number for <paramref name="each"/> of something.</summary>
    public static void Length(
        int length, int expected, string each, [CallerArgumentExpression(nameof(length))] string name = "")
    {
        if (length != expected)
        {
            throw WrongLength(length, expected, each, name);
        }
    }

    public static void Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") => That(
        value is > 0 and < double.PositiveInfinity, $"The {name} is {value}; it must be positive and finite.", name);

    public static void Share(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value is > 0 and < 1, $"The {name} is {value}; it must be between 0 and 1.", name);

    public static void Rank(int rank, long rows, long columns, long highest = int.MaxValue)
    {
        long most = Math.Min(highest, Math.Min(rows, columns));
        That(most > 0, $"The matrix is {rows} x {columns}, so there is nothing to factor.", nameof(rank));
        That(
            rank >= 1 && rank <= most,
            $"The rank is {rank}; for a {rows} x {columns} matrix it must be from 1 to {most}.", nameof(rank));
    }

    private static ArgumentOutOfRangeException Outside(long index, long count, string name) =>
        new(name, $"The {name} {index} is outside [0, {count}).");

    private static ArgumentOutOfRangeException WrongLength(int length, int expected, string each, string name) =>
        new(name, $"{name} is {length}; it must be {expected}, one for each {each}.");
}
