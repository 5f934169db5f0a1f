using Sublinear.Hosting.State;
using Sublinear.Interop;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Hosting.Models;

/// <summary>The users and items that have ratings, in the order of their ids.</summary>
/// <remarks>
/// A model trained on this depends on the ratings alone, not on the order in which they came or on what was erased. So
/// an export trains to the same model. The lots follow the ids too, so a few more ratings barely move its parameters.
/// </remarks>
/// <param name="Matrix">The ratings, with each row's items ascending.</param>
/// <param name="Users">The id of each row.</param>
/// <param name="Items">The id of each column.</param>
/// <param name="ItemNumbers">Each column's number in the table.</param>
internal sealed record OrderedRatings(CsrMatrix Matrix, string[] Users, string[] Items, int[] ItemNumbers)
{
    public static OrderedRatings Of(TableContent table)
    {
        CsrMatrix all = table.Values.ToCsr();
        double[] popularity = Recommender.Popularity(all);
        (int[] rows, string[] users) = InOrder(table.Users, all.Rows, row => !all.RowIndices(row).IsEmpty);
        (int[] columns, string[] items) = InOrder(table.Items, all.Columns, column => popularity[column] > 0);
        int[] places = Ranker.Places(columns, all.Columns);

        long[] offsets = new long[rows.Length + 1];
        Memory<int> indices = Buffers.Allocate<int>(all.Stored);
        Memory<double> values = Buffers.Allocate<double>(all.Stored);
        for (int row = 0; row < rows.Length; row++)
        {
            ReadOnlySpan<int> from = all.RowIndices(rows[row]);
            Span<int> to = indices.Span.Slice((int)offsets[row], from.Length);
            Span<double> along = values.Span.Slice((int)offsets[row], from.Length);
            for (int p = 0; p < from.Length; p++)
            {
                to[p] = places[from[p]];
            }

            all.RowValues(rows[row]).CopyTo(along);
            to.Sort(along);
            offsets[row + 1] = offsets[row] + from.Length;
        }

        return new(CsrMatrix.Trusted(columns.Length, offsets, indices, values), users, items, columns);
    }

    public ILots Lots(long seed) => new LotsById(Users, Items, seed);

    /// <summary>Shorter ids come first, which puts numbers in their own order.</summary>
    private static (int[] Numbers, string[] Ids) InOrder(string?[] all, int count, Func<int, bool> hasRatings)
    {
        int[] numbers = [.. Enumerable.Range(0, count).Where(hasRatings)];
        string[] ids = Array.ConvertAll(numbers, number => all[number]!);
        ids.AsSpan().Sort(
            numbers.AsSpan(), (a, b) => a.Length == b.Length ? string.CompareOrdinal(a, b) : a.Length - b.Length);
        return (numbers, ids);
    }

    private sealed class LotsById(string[] userIds, string[] itemIds, long seed) : ILots
    {
        public double[] ForUsers(int[] users) => Draw(users, userIds, seed);

        public double[] ForRatings(int user, ReadOnlySpan<int> items) =>
            Draw(items.ToArray(), itemIds, TextHash.Of(userIds[user], seed));

        private static double[] Draw(int[] numbers, string[] ids, long seed) =>
            Array.ConvertAll(numbers, number => (double)TextHash.Of(ids[number], seed));
    }
}
