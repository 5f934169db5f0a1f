using System.Buffers;
using Sublinear.IO.Delimited;
using Sublinear.IO.Text;

namespace Sublinear.IO.Events;

/// <summary>Reads lines of a user and then their items. A user with none keeps an empty row.</summary>
internal static class ListReader
{
    private static readonly SearchValues<char> Punctuation = SearchValues.Create(ListSample.Punctuation);

    public static MatrixData Read(LineReader lines, ListSample sample, ReadContext context)
    {
        if (context.Options.Format is null)
        {
            context.Warn(
                $"The file was read as lists: a user and then their items on each line. " +
                $"If it is not, pass --format ratings or --format table.");
        }

        Heading.WarnOfTitles(sample.Titles, context);
        EventCollector log = new(context, timed: false);
        DelimitedCells cells = new(lines, sample.Separator, context);
        for (long record = 0; cells.MoveNext(); record++)
        {
            if (record >= sample.Titles.Count)
            {
                AddLine(cells, sample.IsNumeric, log);
            }
        }

        return log.Finish();
    }

    private static void AddLine(DelimitedCells cells, bool numeric, EventCollector log)
    {
        int user = cells[0].IsEmpty ? throw Faults.At(cells.Line, 1, $"the user is empty.") : -1;
        for (int column = 0; column < cells.Count; column++)
        {
            ReadOnlySpan<char> cell = cells.Id(column);
            if (!numeric || !cell.ContainsAny(Punctuation))
            {
                Add(column == 0 ? cell.TrimEnd(':') : cell);
                continue;
            }

            foreach (Range part in cell.SplitAny(Punctuation))
            {
                Add(cell[part]);
            }
        }

        void Add(ReadOnlySpan<char> id)
        {
            if (!id.IsEmpty && user < 0)
            {
                user = log.Users.GetOrAdd(id);
            }
            else if (!id.IsEmpty)
            {
                log.Entries.Add(user, log.Items.GetOrAdd(id), 1);
            }
        }
    }
}
