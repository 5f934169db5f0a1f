using System.Buffers.Binary;
using System.Globalization;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;
using Xunit.Abstractions;
using static Sublinear.Tests.IO.SnapshotSamples;

namespace Sublinear.Tests.IO;

/// <summary>Loads mutated snapshots. <c>SUBLINEAR_SNAPSHOT_FUZZ_SECONDS</c> keeps it going for that long.</summary>
public sealed class SnapshotMutationTests(ITestOutputHelper log)
{
    private const int LeastInputs = 5000;

    // The longest header, and one block from a pipe.
    private const long FixedAllowance = 6 << 20;

    private static readonly long[] Extremes =
    [
        0, 1, -1, 2, 255, 1 << 16, 1 << 20, int.MaxValue, int.MinValue, uint.MaxValue, long.MaxValue, long.MinValue,
        BitConverter.DoubleToInt64Bits(double.NaN), BitConverter.DoubleToInt64Bits(double.MaxValue),
    ];

    [Fact]
    public void AMutantIsRefusedOrIsAUsableValue()
    {
        (byte[] File, Action<Stream> Use)[] seeds =
        [
            (File.ReadAllBytes(Fixture("sparse-v1.snapshot")), UseMatrix),
            (File.ReadAllBytes(Fixture("dense-v1.snapshot")), UseMatrix),
            (File.ReadAllBytes(Fixture("svd-v1.snapshot")), UseModel),
            (File.ReadAllBytes(Fixture("filter-v1.snapshot")), UseFilter),
            (File.ReadAllBytes(Fixture("ids-v1.snapshot")), stream => Assert.Distinct(IdMapFile.Load(stream), StringComparer.Ordinal)),
        ];
        string seconds = Environment.GetEnvironmentVariable("SUBLINEAR_SNAPSHOT_FUZZ_SECONDS") ?? "0";
        DateTime end = DateTime.UtcNow.AddSeconds(int.Parse(seconds, CultureInfo.InvariantCulture));
        Random random = new(1);
        (long inputs, long accepted) = (0, 0);
        for (; inputs < LeastInputs || DateTime.UtcNow < end; inputs++)
        {
            (byte[] original, Action<Stream> use) = seeds[random.Next(seeds.Length)];
            byte[] mutant = [.. original];
            for (int edits = random.Next(1, 4); edits > 0 && mutant.Length > 8; edits--)
            {
                mutant = Mutate(mutant, random);
            }

            // Most mutants get valid checksums, or nothing behind them would be tried.
            bool resealed = random.Next(8) > 0;
            if (Loads(resealed ? Sealed(mutant) : mutant, use, piped: random.Next(8) == 0))
            {
                Assert.True(
                    resealed || mutant.AsSpan().StartsWith(original),
                    $"An altered file loaded: {Convert.ToHexString(mutant)}");
                accepted++;
            }
        }

        log.WriteLine(
            $"{inputs} inputs, {accepted} accepted, {Environment.CpuUsage.TotalTime.TotalSeconds:F0} s of CPU");
        Assert.InRange(accepted, inputs / 100, inputs / 2);
    }

    private static bool Loads(byte[] file, Action<Stream> use, bool piped)
    {
        using Stream stream = piped ? Pipe(file) : new MemoryStream(file);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Exception? failure = Record.Exception(() => use(stream));
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        if (failure is not (null or InvalidDataException) || allocated > FixedAllowance)
        {
            Assert.Fail($"{allocated} bytes allocated, {failure}, for {Convert.ToHexString(file)}");
        }

        return failure is null;
    }

    private static byte[] Mutate(byte[] file, Random random)
    {
        int at = random.Next(file.Length - 8);
        int length = random.Next(1, Math.Min(130, file.Length - at));
        long extreme = Extremes[random.Next(Extremes.Length)];
        switch (random.Next(8))
        {
            case 0:
                return [.. file[..at], .. file[(at + length)..]];
            case 1:
                return [.. file[..(at + length)], .. file[at..]];
            case 2:
                BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(at & ~1), (int)extreme);
                break;
            case 3:
                BinaryPrimitives.WriteInt64LittleEndian(file.AsSpan(at & ~3), extreme);
                break;
            case 4:
                Array.Copy(file, at, file, random.Next(file.Length - length), length);
                break;
            case 5:
                file[at & ~3] += (byte)random.Next(-2, 3);
                break;
            default:
                file[at] ^= (byte)(1 << random.Next(8));
                break;
        }

        return file;
    }

    private static void UseMatrix(Stream stream)
    {
        (Matrix matrix, IdMap? rows, _) = MatrixSnapshot.Load(stream);
        Assert.True(rows is null || rows.Count >= matrix.Rows);
        Assert.InRange(matrix.SelectRows([.. Enumerable.Range(0, Math.Min(matrix.Rows, 8))]).Nonzeros, 0, 6);
    }

    private static void UseFilter(Stream stream)
    {
        var model = FilterModel.Load(stream, out IdMap? ids);
        Recommender recommender = new(DenseMatrix.From(new double[1, model.Items]), model, null, ids);
        Assert.All(recommender.TopFor([0], [1], 10), item => Assert.True(double.IsFinite(item.Score)));
    }

    private static void UseModel(Stream stream)
    {
        var model = SvdResult.Load(stream, out _);
        model.Transform([0, model.V.Rows - 1], [1, 2], new double[model.Rank]);
    }
}
