using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Sublinear;

/// <summary>
/// Checks that throw <see cref="ArgumentException"/>. A message names the argument, the value given and what would
/// work. An option that is null is unset, and passes.
/// </summary>
internal static class Require
{
    public static void That([DoesNotReturnIf(false)] bool condition, string message, string? name = null)
    {
        if (!condition)
        {
            throw new ArgumentException(message, name);
        }
    }

    public static void That(
        [DoesNotReturnIf(false)] bool condition,
        [InterpolatedStringHandlerArgument(nameof(condition))] ref Complaint message, string? name = null)
    {
        if (!condition)
        {
            throw new ArgumentException(message.Finish(), name);
        }
    }

    public static void Tolerance(double? tolerance) =>
        That(tolerance is null or (> 0 and < 1), $"The tolerance is {tolerance}; it must be between 0 and 1.");

    public static void AtLeast(long? value, long least, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(!(value < least), $"{name} is {value}; it must be at least {least}.");

    /// <summary>For the number of rows or columns that must span a decomposition.</summary>
    public static void AtLeastRank(int? value, int rank, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(!(value < rank), $"{name} is {value}, which is smaller than the rank; give at least the rank, {rank}.");

    public static void NotNegative(double value, string subject) => That(
        value is >= 0 and < double.PositiveInfinity, $"{subject} is {value}; it must be finite and not negative.");

    public static void Known<T>(T value, string what = "method")
        where T : struct, Enum =>
        That(Enum.IsDefined(value), $"The {what} {value} is unknown; use {OneOf(Enum.GetNames<T>())}.");

    private static string OneOf(string[] names) => $"{string.Join(", ", names[..^1])} or {names[^1]}";
}
