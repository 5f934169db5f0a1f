using System.Buffers.Binary;
using Sublinear.IO;
using static Sublinear.Tests.IO.Files;

namespace Sublinear.Tests.IO;

/// <summary>The files are pyarrow's; Fixtures/parquet/make.py writes them.</summary>
public class ParquetTests
{
    private static readonly ReadOptions Dropping = new() { Missing = MissingValues.Drop };

    [Theory]
    [InlineData("snappy.parquet")]
    [InlineData("zstd-plain.parquet")]
    [InlineData("dictionary.parquet")]
    [InlineData("version-2.parquet")]
    [InlineData("parts")]
    public void ParquetGivesTheMatrixOfItsCsv(string name)
    {
        Dictionary<string, double> weights = new() { ["view"] = 1, ["cart"] = 3 };
        ReadOptions weighing = Dropping with { EventWeights = weights, Threads = 1 };
        foreach (ReadOptions options in (ReadOptions[])[Dropping, weighing])
        {
            MatrixData expected = MatrixFile.Read(PathOf("log.csv"), options);
            MatrixData actual = ParquetFile.Read(PathOf(name), options);
            Assert.Equal((29, 6), (expected.Matrix.Rows, expected.Matrix.Columns));
            Assert.Equal(Entries(expected), Entries(actual));
            Assert.Equal(expected.Times.ToArray(), actual.Times.ToArray());
        }
    }

    [Fact]
    public void APipeIsReadAndANullIsAnEmptyCell()
    {
        byte[] bytes = File.ReadAllBytes(PathOf("snappy.parquet"));
        Assert.Equal(29, ParquetFile.Read(new Pipe(bytes, 100), Dropping).Matrix.Rows);
        Assert.Matches(@"^Row \d+, column \d .* is empty.*--missing drop", Refusal(bytes, null));
    }

    [Fact]
    public void ATableKeepsThePandasIndexAsRowNames()
    {
        MatrixData data = ParquetFile.Read(PathOf("table.parquet"), new() { Target = "ok" });
        Assert.Equal("1.5 2; 3 4.5", Show(data.Matrix));
        Assert.Equal(["7", "9", "x", "y"], [.. data.RowIds!, .. data.ColumnIds!]);
        Assert.Equal([1, 0], data.Labels.ToArray());
    }

    [Fact]
    public void TheCoreAloneNamesThePackage() =>
        Refused(File.ReadAllBytes(PathOf("snappy.parquet")), null, "Sublinear.Parquet");

    [Fact]
    public void AFileCutShortIsRefused() =>
        Assert.Contains("damaged", Refusal(File.ReadAllBytes(PathOf("snappy.parquet"))[..^100], Dropping));

    [Fact]
    public void AFooterNestedWithoutEndIsRefused()
    {
        // Each 0xfc opens a struct in a field that the format does not have.
        byte[] footer = [.. Enumerable.Repeat((byte)0xfc, 1 << 20)], length = new byte[4];
        BinaryPrimitives.WriteInt32LittleEndian(length, footer.Length);
        Assert.Contains("damaged", Refusal([.. "PAR1\0"u8, .. footer, .. length, .. "PAR1"u8], null));
    }

    [Fact]
    public void SoIsAPageHeader()
    {
        byte[] bytes = File.ReadAllBytes(PathOf("snappy.parquet"));
        Assert.Contains(
            "damaged", Refusal([.. "PAR1\x15\0"u8, .. Enumerable.Repeat((byte)0xfc, 1 << 20), .. bytes], null));
    }

    [Fact]
    public void DamageGivesAMatrixOrARefusal()
    {
        Random random = new(1);
        byte[] whole = File.ReadAllBytes(PathOf("snappy.parquet"));
        Exception?[] outcomes =
        [
            .. Enumerable.Range(0, 25).Select(_ =>
            {
                byte[] bytes = [.. whole];
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
                return Record.Exception(() => ParquetFile.Read(new MemoryStream(bytes), Dropping));
            }),
        ];
        Assert.All(
            outcomes, fault => Assert.True(fault is null or InvalidDataException or InsufficientMemoryException));
        Assert.Contains(outcomes, fault => fault is InvalidDataException);
    }

    private static string PathOf(string name) =>
        Path.Combine(Repository.Root, "tests", "Sublinear.Tests", "IO", "Fixtures", "parquet", name);

    private static string Refusal(byte[] bytes, ReadOptions? options) =>
        Assert.Throws<InvalidDataException>(() => ParquetFile.Read(new MemoryStream(bytes), options)).Message;
}
