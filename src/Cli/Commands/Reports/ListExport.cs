using Sublinear.Cli.Output;
using Sublinear.IO;
using Sublinear.IO.Delimited;
using Sublinear.Recommendation;

namespace Sublinear.Cli.Commands;

/// <summary>What <c>recommend --all</c> writes: a line for each item of each user's list.</summary>
internal static class ListExport
{
    public static void Write(Invocation run, string path, Recommender recommender, MatrixData data, int count)
    {
        (int users, int fallbacks, long lines) = (0, 0, 0);
        run.Write(path, stream =>
        {
            using StreamWriter csv = new(stream, bufferSize: 1 << 16, leaveOpen: true);
            using IEnumerator<Recommendations> lists =
                recommender.TopForAll(count, null, run.JobOptions, run.Cancellation).GetEnumerator();
            csv.Write("user,item,rank,score\n");
            for (; run.Compute(lists.MoveNext); users++)
            {
                string user = data.RowIds is { } ids ? CsvWriter.Cell(ids[users]) : $"{users}";
                foreach ((int index, ScoredItem item) in lists.Current.Index())
                {
                    csv.Write(FormattableString.Invariant(
                        $"{user},{CsvWriter.Cell(ListReport.IdOf(item))},{index + 1},{item.Score}\n"));
                }

                (fallbacks, lines) = (fallbacks + (lists.Current.IsFallback ? 1 : 0), lines + lists.Current.Count);
                run.Progress.Report(new("Recommending", (double)users / data.Matrix.Rows));
            }
        });
        if (fallbacks > 0)
        {
            run.Warn($"Users with no rating that the model can use got the most popular items: {fallbacks:N0}.");
        }

        run.Report.Add("users", users).Add("recommendations", lines).Add("fallbacks", fallbacks)
            .Line($"Wrote {Display.Count(lines)} recommendations for {Display.Count(users)} users to {path}.");
    }
}
