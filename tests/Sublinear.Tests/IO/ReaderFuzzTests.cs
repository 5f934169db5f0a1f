using System.Diagnostics;
using System.Globalization;
using System.Text;
using Sublinear.IO;
using Sublinear.Matrices;
using Xunit.Abstractions;
using static Sublinear.Tests.IO.Files;

namespace Sublinear.Tests.IO;

/// <summary>
/// Feeds every parser in turn with seeded mutations of valid files. Each must give a sound matrix or a clear refusal,
/// in bounded memory. SUBLINEAR_FUZZ_SECONDS makes it a long run, and SUBLINEAR_FUZZ_SEED chooses other inputs.
/// </summary>
public class ReaderFuzzTests(ITestOutputHelper output)
{
    private const int QuickRounds = 200;
    private const long MostAllocated = 48 << 20;

    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(2);

    private static readonly byte[][] Tokens =
    [
        .. ("0 1 -1 2147483647 2147483648 4294967297 99999999999999999999 249999999 65536 1e308 1e999 nan 1,234 1.5D+3 # % \" \"\" :: : ; , | "
            + "{ } [ ] \\ \\ud800 \u00a0 \t \r \n \r\n \0 \ufeff \uffff \u2212 qid: "
            + "complex pattern array symmetric skew-symmetric hermitian user item True ( ) c8 f2 u8 >")
            .Split(' ').Append(" ").Select(Encoding.UTF8.GetBytes),
        [0xff, 0xff, 0xff, 0xff], [0xff, 0xff, 0xff, 0x7f], [0xff, 0xfe], [0x80], [0, 0, 0, 0],
    ];

    private static readonly (string Name, byte[] Content)[][] Archives =
    [
        Sparse("csr", "3,", [1, 2, 3], ("shape", [2, 3]), ("indptr", [0, 2, 3]), ("indices", [2, 0, 1])),
        Sparse("csc", "3,", [1, 2, 3], ("shape", [3, 2]), ("indptr", [0, 2, 3]), ("indices", [2, 0, 1])),
        Sparse("coo", "3,", [1, 2, 3], ("shape", [2, 3]), ("row", [1, 0, 1]), ("col", [2, 0, 2])),
        Sparse("bsr", "1, 2, 2", [1, 2, 3, 4], ("shape", [2, 4]), ("indptr", [0, 1]), ("indices", [1])),
        Sparse("dia", "2, 3", [1, 2, 3, 4, 5, 6], ("shape", [3, 3]), ("offsets", [0, 255])),
    ];

    private static readonly string[] Tables =
    [
        "a,b,c\n1,2.5,3\n4,5,6e2\n7,8,9\n", "Title\n\n\"x\";\"y z\";name\r\n1,5;2;\"p\nq\"\r\n;4,25;r\r\n",
        "# note\n1 2  3\n4 5 6\n", ",0,1\nr,1,NA\ns,3,4\n", "1.5\t2\t\n3\t4\t\n",
    ];

    private readonly List<string> _findings = [];
    private volatile byte[] _current = [];

    [Fact]
    public async Task NoMutatedFileCrashesHangsOrRunsAway()
    {
        int seconds = Setting("SUBLINEAR_FUZZ_SECONDS");
        Parser[] parsers = Parsers();
        Task run = Task.Run(() =>
        {
            Random random = new(Setting("SUBLINEAR_FUZZ_SEED"));
            for (int round = 0; round < QuickRounds; round++)
            {
                Array.ForEach(parsers, parser => Try(parser, random));
            }

            while (parsers.MinBy(parser => parser.Time) is { } behind && behind.Time.TotalSeconds < seconds)
            {
                Try(behind, random);
            }
        });
        for (byte[] last = _current; await Task.WhenAny(run, Task.Delay(Hang)) != run; last = _current)
        {
            Assert.False(last == _current, $"This input hangs: {Convert.ToHexString(last)}");
        }

        await run;
        foreach (Parser parser in parsers)
        {
            output.WriteLine($"{parser.Name}: {parser.Inputs} inputs, {parser.Accepted} accepted, in {parser.Time}");
        }

        Assert.True(_findings.Count == 0, string.Join("\n\n", _findings.DistinctBy(finding => finding[..40]).Take(20)));
        Assert.All(parsers, parser => Assert.InRange(parser.Accepted, 1, parser.Inputs - 1));
    }

    private static int Setting(string name) =>
        int.Parse(Environment.GetEnvironmentVariable(name) ?? "0", CultureInfo.InvariantCulture);

    private static Parser[] Parsers() =>
    [
        new("Matrix Market", Texts(
            Banner + "% c\n3 3 3\n1 1 1.5\n3 2 -2e3\n1 1 4\n",
                "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n",
            "%%MatrixMarket matrix coordinate complex hermitian\n2 2 2\n1 1 1 0\n2 1 3 4\n",
                "%%MatrixMarket matrix array integer general\n2 1\n1\n2\n",
            "%%MatrixMarket matrix coordinate pattern symmetric\r\n2 2 1\r\n2 1\r\n"), As(MatrixFormat.MatrixMarket)),
        new("bag of words", Texts("2\n3\n3\n1 1 2\n1 3 1\n2 2 5\n"), As(MatrixFormat.BagOfWords)),
        new("LIBSVM", Texts("+1 1:0.5 3:2 # c\n-1\n2 qid:4 2:1 1:7\n", "1 0:1\n0 5:1e-3\n"), As(MatrixFormat.LibSvm)),
        new("ratings", Texts(
            "userId,movieId,rating,timestamp\n1,2,4.5,964982703\n\"u,1\",2,3,964982704\n1,2,1,964982705\n",
                "1::2::5::978300760\n2::2::3::978300761\n",
            "ann tea\nbob \"green tea\"\n", "u;i;4,5\nv;i;\nv;j;2\n"), As(MatrixFormat.Ratings)),
        new("event log", Texts(
            "time,visitorid,event,itemid,note\n2024-01-31 10:00:00,1.0,view,10,\"a\nb\"\n01/02/2024,2.0,cart,10,\"c\n",
            "user_id:token\titem_id:token\tts:float\na\t\"b\t20240131\nc\td\"\t20240201\n"), As(MatrixFormat.Ratings)),
        new("JSON Lines", Texts(
            "{\"user\":1,\"item\":{\"id\":\"a\\u00e9\"},\"rating\":4.5,\"x\":[[1],{}],\"y\":NaN}\n{\"user\":2,\"item\":{\"id\":true},\"rating\":1}\n",
            "[{\"a\": 1.5, \"b\": 2},\n {\"b\": 3, \"a\": 4e1}]"), As(MatrixFormat.Ratings)),
        new("lists", Texts("0 5 7 9\n1 5\n2 7 9 11 12\n", "user\titems\n1\t[2, 3, 4]\n2\t[]\n"), As(MatrixFormat.Lists)),
        new("table", Texts(Tables), As(MatrixFormat.Table)),
        new("streamed table", Texts(Tables), ReadRows),
        new("names", Texts("movieId,title,genres\n1,\"A, The\",x|y\n2,B,z\n", "1::A::x\n2::B::y\n", "aa\nbb\n"),
            (stream, _) => NameFile.Read(stream)),
        new("npy", random => Mutate(Pick(random, [
            Npy("<f8", "2, 2", new byte[32]), Npy(">i2", "3,", [0, 1, 0, 2, 0, 3]),
                Npy("|u1", "2, 1, 2", [1, 2, 3, 4], fortran: true),
            Npy("<c8", "1, 2", new byte[16], fortran: true)]), random), As(MatrixFormat.Npy)),
        new("npz", MutateArchive, As(MatrixFormat.Npz)),
        new("gzip and UTF-16", random => random.Next(2) == 0
            ? Mutate(Gzip(Encoding.UTF8.GetBytes(Pick(random, Tables))), random)
            : Gzip(Mutate(Encoding.Unicode.GetBytes("\ufeff" + Pick(random, Tables)), random)), As(MatrixFormat.Table)),
    ];

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];

    private static Func<Random, byte[]> Texts(params string[] texts) => random =>
        Mutate(Encoding.UTF8.GetBytes(Pick(random, texts)), random);

    // The archive's checksums would stop most changes to its bytes, so half of the time an array is changed before it
    // goes in.
    private static byte[] MutateArchive(Random random)
    {
        (string Name, byte[] Content)[] entries = [.. Pick(random, Archives)];
        if (random.Next(2) == 0)
        {
            return Mutate(Zip(entries), random);
        }

        ref byte[] content = ref entries[random.Next(entries.Length)].Content;
        content = random.Next(2) == 0 ? Mutate(content, random) : [.. content[..^1], (byte)random.Next(-2, 6)];
        return Zip(entries);
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        do
        {
            int start = random.Next(bytes.Length + 1), end = Math.Min(bytes.Length, start + random.Next(8));
            byte[] token = Pick(random, Tokens);
            bytes = random.Next(12) switch
            {
                0 => bytes[..start],
                1 or 2 => [.. bytes[..start], .. bytes[end..]],
                3 => [.. bytes[..end], .. bytes[random.Next(start + 1)..]],
                4 or 5 => [.. bytes[..start], (byte)random.Next(256), .. bytes[Math.Min(bytes.Length, start + 1)..]],
                6 or 7 => [.. bytes[..start], .. token, .. bytes[Math.Min(bytes.Length, start + token.Length)..]],
                8 => [.. bytes[..start], .. token, .. bytes[end..]],
                _ => [.. bytes[..start], .. token, .. bytes[start..]],
            };
        }
        while (random.Next(2) == 0);
        return bytes;
    }

    private static Action<Stream, ReadOptions> As(MatrixFormat format) => (stream, options) =>
    {
        MatrixData data = MatrixFile.Read(stream, options with { Format = options.Format is null ? null : format });
        Matrix matrix = data.Matrix;
        if (matrix is CsrMatrix sparse)
        {
            Assert.True(data.Times.IsEmpty || data.Times.Length == sparse.Stored, "The times do not fit the entries.");
            CsrStructure.Validate(matrix.Rows, matrix.Columns, sparse.Offsets.Span, sparse.Indices.Span,
                sparse.Values.Length);
        }

        double[] values = matrix is CsrMatrix csr ? csr.Values.ToArray() : matrix.ToDense().ToArray();
        Assert.True(values.Concat(data.Labels.ToArray()).All(double.IsFinite), "A value is not finite.");
        Assert.Equal((matrix.Rows, matrix.Columns),
            (data.RowIds?.Count ?? matrix.Rows, data.ColumnIds?.Count ?? matrix.Columns));
        Assert.True(data.Labels.IsEmpty || data.Labels.Length == matrix.Rows, "The labels do not fit the rows.");
    };

    private static void ReadRows(Stream stream, ReadOptions options)
    {
        using TableRows rows = new(stream, options);
        for (double[] row = new double[rows.Columns]; rows.TryRead(row);)
        {
            Assert.True(row.All(double.IsFinite), "A value is not finite.");
        }
    }

    private void Try(Parser parser, Random random)
    {
        long start = Stopwatch.GetTimestamp();
        byte[] input = _current = [.. parser.NextInput(random)];
        ReadOptions options = new()
        {
            Format = random.Next(2) == 0 ? null : MatrixFormat.Table,
            Missing = (MissingValues)random.Next(4),
            HasHeader = Pick<bool?>(random, [null, null, null, true, false]),
            DecimalComma = Pick<bool?>(random, [null, null, null, true, false]),
            Target = Pick(random, [null, null, null, null, "last", "1"]),
            AllowComplex = true,
            AllowFrames = random.Next(2) == 0,
            MemoryLimit = 4 << 20,
            Threads = 1,
        };
        Stream stream = random.Next(2) == 0 ? new MemoryStream(input) : new Pipe(input, 1 + random.Next(64));
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        string? fault = null;
        try
        {
            parser.Read(stream, options);
            parser.Accepted++;
        }
        catch (Exception failure)
        {
            fault = failure is InvalidDataException or InsufficientMemoryException ? null : failure.ToString();
        }

        parser.Inputs++;
        parser.Time += Stopwatch.GetElapsedTime(start);
        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        if ((fault ?? (allocated > MostAllocated
            ? $"It allocated far too much memory: {allocated} bytes."
            : null)) is { } finding)
        {
            _findings.Add($"{parser.Name}: {finding}\n{options}\n{Convert.ToHexString(input)}");
        }
    }

    private sealed record Parser(string Name, Func<Random, byte[]> NextInput, Action<Stream, ReadOptions> Read)
    {
        public long Inputs { get; set; }

        public long Accepted { get; set; }

        public TimeSpan Time { get; set; }
    }
}
