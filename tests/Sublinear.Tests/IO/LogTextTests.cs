using System.Text;
using System.Text.Json;
using CsCheck;
using Sublinear.IO;
using Sublinear.Matrices;
using static Sublinear.Tests.IO.Files;

namespace Sublinear.Tests.IO;

/// <summary>Quotes, and the parallel parser against a naive model.</summary>
public class LogTextTests
{
    private static readonly string[] Notes =
    [
        "", "fine", "5\" disk", "\"a, b; c\"", "\"say \"\"hi\"\"\"", "\"two\nlines\"", "\"x\n\n# y\r\nz\"",
        "\"Big\" Band", "é",
    ];

    [Theory]
    [InlineData("a\tPlain\t3\nb\t\"Heroes\t4\nb\tPlain\t1\nc\tSeven 7\"\t5", "a Plain 3; b Plain 1; b \"Heroes 4; c Seven 7\" 5")]
    [InlineData("a\t\"Big\" Band\t3\nb\t\"Heroes\t4\nc\t\"Low\"\t5", "a \"Big\" Band 3; b \"Heroes 4; c Low 5")]
    [InlineData("a\tx\t3\n\"b\tx\t4\nc\tx\t5", "a x 3; \"b x 4; c x 5")]
    [InlineData("a\tx\t3\n\"b\t7\"\t4", "a x 3; \"b 7\" 4")]
    [InlineData("a\t\"Ray \\\"X\\\"\"\t3\nb\t\"two\nlines\"\t4", "a Ray \"X\" 3; b two\nlines 4")]
    public void AQuoteThatEnclosesNoCellIsText(string lines, string expected) =>
        Assert.Equal(expected, Entries(Read($"user\titem\tplays\n{lines}\n")));

    [Fact]
    public void ANameKeepsItsQuotes() =>
        Assert.Equal("\"Big\" Band", NameFile.Read(new MemoryStream("9\tTrio\n10\t\"Big\" Band\n"u8.ToArray()))["10"]);

    [Fact]
    public void CellsOfUnusedColumnsAreNeverAnError()
    {
        MatrixData data = Read(
            "user,item,rating,price,note\na,x,1,\"1,234\",ok\nb,x,2,#REF!,good, very\n"
            + "c,x,3\nd,x,4,,\"open\ne,x,5,1.5,ok\n");
        Assert.Equal("a x 1; b x 2; c x 3; d x 4; e x 5", Entries(data));
        AssertWarns(data, "Line 3 has 6 cells");
    }

    [Fact]
    public void AnyDialectGivesTheModelsMatrix() =>
        Gen.Int.SampleSeeded(40, seed => AssertAgrees(new(seed), events: 60, users: 9, items: 70, oddEvery: 3));

    [Theory]
    [InlineData(1, 80_000, 30_000, 20_000, 20_000)]
    [InlineData(2, 20_000, 40, 700, 2)]
    public void PiecesAndThreadsChangeNothing(int seed, int events, int users, int items, int oddEvery) =>
        AssertAgrees(new(seed), events, users, items, oddEvery);

    // A byte that is not UTF-8, even in a comment, keeps the fast parser from the whole piece.
    [Fact]
    public void TheFastParserAgreesWithTheGeneralOneOnDamagedLines() => Gen.Int.SampleSeeded(300, seed =>
    {
        Random random = new(seed);
        string separator = ((string[])[",", "\t", "::", " ", "|"])[random.Next(5)];
        string[] junk =
            [separator, separator, "\"", "\"\"", " ", "\t", "\r", "\n", "#", ":", ".", "0", "\u00a0", "\ufeff", "\\"];
        string tail = "7,\"a\",2.5,9,n\n7,b,1,8,\"m\"\r\n8,a,3,7,\n9,c,1,6,n\n"
            .Replace(",", separator, StringComparison.Ordinal);
        for (int change = random.Next(4); change > 0; change--)
        {
            tail = tail.Insert(random.Next(tail.Length), junk[random.Next(junk.Length)]);
        }

        string head = $"user,item,rating,time,note\n{string.Concat(Enumerable.Repeat("1,x,1,5,n\n", 6))}";
        byte[] text = Encoding.UTF8.GetBytes(head.Replace(",", separator, StringComparison.Ordinal) + tail);
        (string general, string fast) = (Outcome([.. text, .. "# "u8, 0xff]), Outcome(text));
        Assert.True(general == fast, $"{JsonSerializer.Serialize(tail)} gives {fast}, and not {general}");

        static string Outcome(byte[] text)
        {
            try
            {
                MatrixData data = Read(text);
                return $"{Entries(data)} at {string.Join(' ', data.Times.ToArray())}";
            }
            catch (InvalidDataException fault)
            {
                return fault.Message;
            }
        }
    });

    [Fact]
    public void TheFirstBadLineOfALongFileIsTheOneNamed()
    {
        string good = string.Concat(Enumerable.Repeat("ann,tea,1\r\n\r\n", 100_000));
        Refused($"user,item,rating\n{good}bob,tea,x\n{good},tea,1\n", "Line 200002, column 3");
    }

    private static void AssertAgrees(Random random, int events, int users, int items, int oddEvery)
    {
        (string separator, string end) = (Pick([",", ";", "\t", "::", " "]), Pick(["\n", "\r\n", "\r"]));
        bool sum = random.Next(2) == 0, byUser = random.Next(4) == 0;
        string header = string.Join(separator, "user", "item", "rating", "timestamp", "note") + end;
        StringBuilder text = new(header);
        IdMap rows = new(), columns = new();
        SortedDictionary<(int, int), (double Value, double Time)> model = [];
        for (int line = 0; line < events; line++)
        {
            bool odd = line > 20 && random.Next(oddEvery) == 0;
            string user = Id(byUser ? (int)((long)line * users / events) : random.Next(users));
            string item = Id(random.Next(items));
            (double value, double time) = (random.Next(1, 11) / 2.0, 1_500_000_000 + random.Next(1_000_000));
            string note = odd && separator != " " ? Pick(Notes) : "n";
            string[] cells = [user, item, FormattableString.Invariant($"{value}"), $"{time}"];
            text.Append(odd ? Pick(["", "", end, "# note" + end, header]) : "")
                .AppendJoin(separator, cells.Select(cell => odd ? Pick([cell, $"\"{cell}\"", $" {cell} "]) : cell))
                .Append(separator).Append(note).Append(end);
            (int, int) place = (rows.GetOrAdd(user), columns.GetOrAdd(item));
            model[place] = sum && model.TryGetValue(place, out (double Value, double Time) old)
                ? (old.Value + value, Math.Max(old.Time, time))
                : (value, time);
        }

        foreach (int threads in (int[])[1, 3])
        {
            MatrixData data = Read(text.ToString(), new() { Threads = threads, SumRepeats = sum });
            var matrix = (CsrMatrix)data.Matrix;
            Assert.True(rows.SequenceEqual(data.RowIds!) && columns.SequenceEqual(data.ColumnIds!));
            Assert.True(model.Keys.SequenceEqual(
                Enumerable.Range(0, matrix.Rows)
                    .SelectMany(row => matrix.RowIndices(row).ToArray().Select(column => (row, column)))));
            Assert.True(model.Values.SequenceEqual(matrix.Values.ToArray().Zip(data.Times.ToArray())));
        }

        string Pick(string[] choices) => choices[random.Next(choices.Length)];

        static string Id(int number) => (number % 5 == 0 ? "é" : "") + $"{number}".PadLeft(number % 12, '0');
    }
}
