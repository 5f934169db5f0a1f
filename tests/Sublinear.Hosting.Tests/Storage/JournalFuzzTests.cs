using System.Diagnostics;
using System.Globalization;
using Sublinear.Hosting.State;
using Sublinear.Hosting.Storage;
using Xunit.Abstractions;

namespace Sublinear.Hosting.Tests.Storage;

/// <summary>Replays mutated journals: a few hundred, or for as long as SUBLINEAR_FUZZ_SECONDS says.</summary>
public class JournalFuzzTests(ITestOutputHelper output) : StorageTests
{
    [Fact]
    public void AMutatedJournalIsReplayedOrRefused()
    {
        string setting = Environment.GetEnvironmentVariable("SUBLINEAR_FUZZ_SECONDS") ?? "0";
        var length = TimeSpan.FromSeconds(int.Parse(setting, CultureInfo.InvariantCulture));
        Change[] changes =
        [
            .. Changes.Of([new("ann", "tea", 4), new("b", "café", 0), new("ann", "c", -1.5)]),
            new(ChangeKind.Add, "ann", "tea", 1, "view", Time: 7, Key: 9),
            Changes.Describe("tea", ["hot"], isHidden: true),
            Changes.EraseUser("b"),
            Changes.EraseItem("café"),
        ];
        byte[] records = [.. ChangeRecords.Rent(changes)];
        Segment segment = new(Folder, 0);
        Random random = new(1);
        (int inputs, int accepted) = (0, 0);
        for (var clock = Stopwatch.StartNew(); inputs < 500 || clock.Elapsed < length; inputs++)
        {
            // The checksums stop a change to the file, so half of the changes are made before they are computed.
            byte[] file = inputs % 2 == 0
                ? Mutate(Journal(records, records), random)
                : Journal(records, Mutate(records, random));
            File.WriteAllBytes(segment.Path, file);

            using RatingTable ratings = new(TableContent.Empty);
            using SegmentReader reader = new(segment);
            Exception? failure =
                Record.Exception(() => reader.Replay(bytes => ratings.Apply(bytes), isLast: true, default));
            Assert.True(failure is null or InvalidDataException, $"{failure}\n{Convert.ToHexString(file)}");
            Assert.InRange(ratings.Count, 0, 6);
            accepted += failure is null ? 1 : 0;
        }

        output.WriteLine($"journal: {inputs} inputs, {accepted} accepted");
        Assert.InRange(accepted, 1, inputs - 1);
    }

    private static byte[] Journal(params byte[][] commits) => commits.Aggregate(
        JournalFormat.Header(0), (file, records) =>
    {
        byte[] frame = new byte[JournalFormat.FrameBytes(records.Length)];
        JournalFormat.WriteFrame(records, file.Length, frame);
        return [.. file, .. frame];
    });

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        int start = random.Next(bytes.Length), end = Math.Min(bytes.Length, start + 1 + random.Next(8));
        return random.Next(4) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], .. bytes[end..]],
            2 => [.. bytes[..start], .. new byte[end - start], .. bytes[end..]],
            _ => [.. bytes[..start], .. bytes[start..end].Select(_ => (byte)random.Next(256)), .. bytes[end..]],
        };
    }
}
