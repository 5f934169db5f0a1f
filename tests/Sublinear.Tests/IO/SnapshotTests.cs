using System.Buffers.Binary;
using CsCheck;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;
using static Sublinear.Tests.IO.SnapshotSamples;

namespace Sublinear.Tests.IO;

public sealed class SnapshotTests : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    private static byte[] Ratings => File.ReadAllBytes(Fixture("sparse-v1.snapshot"));

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void VersionOneFilesStillLoad()
    {
        (Matrix sparse, IdMap? rows, IdMap? columns) = MatrixSnapshot.Load(Fixture("sparse-v1.snapshot"));
        Assert.Equal([4.5, 0, -1, 0, 2, 0], Assert.IsType<CsrMatrix>(sparse).ToDense().ToArray());
        Assert.Equal(["007", "7"], rows!);
        Assert.Equal(["Amélie", "", "🎬"], columns!);

        Matrix dense = MatrixSnapshot.Load(Fixture("dense-v1.snapshot")).Matrix;
        Assert.Equal([4, 5, 6], Assert.IsType<DenseMatrix>(dense).Row(1).ToArray());
        Assert.Equal(["b", "a"], IdMapFile.Load(Fixture("ids-v1.snapshot")));

        var model = SvdResult.Load(Fixture("svd-v1.snapshot"), out IdMap? ids);
        Assert.Equal([3, 2], model.SingularValues.ToArray());
        Assert.Equal([-1, 3], model.Transform(DenseMatrix.From(new double[,] { { 1, 1, 6 } })).ToArray());
        Assert.Equal((new Estimate(0.75, 0.125), SvdMethod.Sample, 7, 2, true), Quality(model));
        Assert.Equal(["x", "y", "z"], ids!);
    }

    [Fact]
    public void AVersionOneFilterOpens()
    {
        // Its ratings are ann: a, b and bob: a. So G(a, b) is (2 × 2)^-0.3 × (2 × 1)^-0.4, which is 1/2.
        var model = FilterModel.Load(Fixture("filter-v1.snapshot"), out IdMap? ids);
        Assert.Equal(["a", "b"], ids!);
        Assert.Equal(new() { Neighbors = 800, Rank = 1 }, model.Parameters);

        // G = [[2^-1.4 + 2^-0.8, 1/2], [1/2, 2^-0.6]], and its first eigenvector gains 3/4 of its eigenvalue.
        Exact g = Exact.Build.DenseOfArray(new[,] { { Math.Pow(2, -1.4) + Math.Pow(2, -0.8), 0.5 }, { 0.5, Math.Pow(2, -0.6) } });
        var svd = g.Svd();
        ScoredItem b = Assert.Single(new Recommender(DenseMatrix.From(new double[1, 2]), model, null, ids).TopFor(["a"], 5));
        Assert.Equal(Math.Pow(2, -0.3) * (0.5 + (0.75 * svd.S[0] * svd.U[0, 0] * svd.U[1, 0])), b.Score, 1e-6);
    }

    [Fact]
    public void TheWriterStillMakesVersionOneFiles() =>
        Assert.Equal(Ratings, Bytes(stream => LoadMatrix(Ratings).Save(stream)));

    [Fact]
    public void AnyMatrixAndIdsComeBackBitForBit() =>
        Gen.Select(Gen.Int[0, 9], Gen.Int[0, 9], Gen.Enum<Storage>(), Gen.Int, Gen.String.ArrayUnique[10]).SampleSeeded(100, sample =>
        {
            (int rows, int columns, Storage storage, int seed, string[] ids) = sample;
            Matrix matrix = Reference.Sparse(rows, columns, 0.4, seed).As(storage);
            using var owned = matrix as IDisposable;
            var loaded = MatrixSnapshot.Load(Pipe(Bytes(stream => new MatrixSnapshot(matrix, new(ids)).Save(stream))));
            Assert.Equal((rows, columns), (loaded.Matrix.Rows, loaded.Matrix.Columns));
            Assert.Equal(matrix.ToDense().ToArray(), loaded.Matrix.ToDense().ToArray());
            Assert.Equal(ids, loaded.RowIds!);
            Assert.Null(loaded.ColumnIds);
        });

    [Theory]
    [InlineData(1 << 17)]
    [InlineData((5 << 17) + 3)]
    public void ArraysOfManyBlocksLoadFromFilesAndPipes(int length)
    {
        DenseMatrix matrix = DenseMatrix.Noise(length, 1, new(1));
        new MatrixSnapshot(matrix).Save(_path);
        byte[] file = File.ReadAllBytes(_path);
        Assert.True(file.AsSpan().SequenceEqual(Sealed([.. file])));
        Assert.True(matrix.Values.SequenceEqual(MatrixSnapshot.Load(_path).Matrix.ToDense().Values));
        Assert.True(matrix.Values.SequenceEqual(MatrixSnapshot.Load(Pipe(file)).Matrix.ToDense().Values));

        file[^100] ^= 1;
        File.WriteAllBytes(_path, file);
        Assert.Contains(
            "'matrix/values' does not match", Refusal(() => MatrixSnapshot.Load(_path)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AModelGivesTheSameBitsAfterALoad(bool center)
    {
        DenseMatrix matrix = Reference.Gaussian(40, 12, seed: 1).ToDense();
        SvdResult model = Svd.Truncated(matrix, 3, new() { Method = SvdMethod.Sample, Rows = 20, Center = center });
        model.Save(_path);
        var loaded = SvdResult.Load(_path);
        Assert.Equal(model.Transform(matrix).ToArray(), loaded.Transform(matrix).ToArray());
        Assert.Equal(Quality(model), Quality(loaded));
    }

    [Fact]
    public void SnapshotsCanFollowEachOtherInAStreamButNotInAFile()
    {
        using Stream pipe = Pipe([.. Ratings, .. Bytes(new IdMap(["\ud800", "\ud801"]).Save)]);
        Assert.Equal(2, MatrixSnapshot.Load(pipe).Matrix.Rows);
        Assert.Equal(["\ud800", "\ud801"], IdMapFile.Load(pipe));

        File.WriteAllBytes(_path, [.. Ratings, 0]);
        Assert.Equal(
            $"{_path}: The snapshot is damaged: more bytes follow its end.", Refusal(() => MatrixSnapshot.Load(_path)));
    }

    [Theory]
    [InlineData(".snapshot")]
    [InlineData(".snapshot.gz")]
    public void AsAMatrixFileItKeepsIdsAndLabels(string extension)
    {
        MatrixData data =
            new(DenseMatrix.Identity(2, 1)) { RowIds = new(["a", "b", "unused"]), Labels = new double[] { 1, 0 }, Classes = new(["no", "yes"]) };
        MatrixFile.Write(_path + extension, data);
        File.Move(_path + extension, _path, overwrite: true);

        MatrixData read = MatrixFile.Read(_path, new() { Target = "label" });
        Assert.Equal(MatrixFormat.Snapshot, read.Format);
        Assert.Equal([1, 0], read.Matrix.ToDense().ToArray());
        Assert.Equal(["a", "b"], read.RowIds!);
        Assert.Equal(["yes", "no"], read.Labels.ToArray().Select(label => read.Classes![(int)label]));
    }

    [Fact]
    public void AsAMatrixFileItMustBeFinite()
    {
        new MatrixSnapshot(DenseMatrix.OfRow(new[] { 1, double.NaN })).Save(_path);
        Assert.Contains("(0, 1) is NaN", Refusal(() => MatrixFile.Read(_path)), StringComparison.Ordinal);
    }

    [Fact]
    public void UnknownSectionsAreIgnoredAndPartsNest()
    {
        Snapshot part = LoadMatrix(Ratings).ToSnapshot().AddInteger("position", 1L << 40);
        using Stream pipe = Pipe(Bytes(stream => new Snapshot("outer").AddPart("inner", part).Save(stream)));
        Snapshot loaded = Snapshot.Load(pipe, "outer", outer => outer.GetPart("inner"));
        Assert.Equal(("matrix", 1L << 40), (loaded.Kind, loaded.GetInt64("position")));
        Assert.Equal(4.5, MatrixSnapshot.FromSnapshot(loaded).Matrix[0, 0]);
    }

    [Fact]
    public void EveryTruncationAndEveryAlteredByteIsRefused()
    {
        byte[] file = Ratings;
        for (int at = 1; at < file.Length; at++)
        {
            Assert.Contains("truncated", Refusal(() => LoadMatrix(file[..at])), StringComparison.Ordinal);
            Assert.Contains(
                "truncated", Refusal(() => MatrixSnapshot.Load(Pipe(file[..at]))), StringComparison.Ordinal);
            Refusal(() => LoadMatrix([.. file[..at], (byte)(file[at] ^ (1 << (at % 8))), .. file[(at + 1)..]]));
        }
    }

    [Fact]
    public void ANewerVersionAndAnotherKindAreNamed()
    {
        byte[] newer = Ratings;
        newer[8] = 2;
        Assert.Contains("version 2", Refusal(() => LoadMatrix(newer)), StringComparison.Ordinal);
        Assert.Contains(
            "kind 'matrix', and the kind 'svd'", Refusal(() => SvdResult.Load(Pipe(Ratings))),
            StringComparison.Ordinal);
        Assert.Contains(
            "not a Sublinear snapshot", Refusal(() => LoadMatrix([.. "user,item\n"u8])), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AClaimOfGigabytesAllocatesLittle(bool seekable)
    {
        byte[] file = Ratings;
        BinaryPrimitives.WriteInt64LittleEndian(file.AsSpan(64), 2_000_000_000);
        using Stream stream = seekable ? new MemoryStream(Sealed(file)) : Pipe(Sealed(file));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("truncated", Refusal(() => MatrixSnapshot.Load(stream)), StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 << 20);
    }

    [Fact]
    public void TooFewIdsAreRefusedBeforeAnythingIsWritten()
    {
        Assert.Throws<InvalidOperationException>(
            () => new MatrixSnapshot(DenseMatrix.Zeros(2, 2), new(["a"])).Save(_path));
        Assert.Throws<ArgumentException>(() => SvdResult.Load(Fixture("svd-v1.snapshot")).Save(_path, new(["a"])));
        Assert.Empty(File.ReadAllBytes(_path));
    }

    [Fact]
    public async Task AMatrixSavedDuringUpdatesIsOfOneMoment()
    {
        using DynamicMatrix matrix = new();
        IdMap users = new();
        Task writer = Task.Run(() =>
        {
            for (int i = 1; i <= 3000; i++)
            {
                matrix.Set([users.GetOrAdd($"user {i}"), 0], [0, 1], [1, i]);
            }
        });
        do
        {
            Matrix saved = LoadMatrix(Bytes(stream => new MatrixSnapshot(matrix, users).Save(stream))).Matrix;
            Assert.Equal(saved.Rows, saved.Rows == 0 ? 0 : saved[0, 1]);
        }
        while (!writer.IsCompleted);
        await writer;
    }

    private static MatrixSnapshot LoadMatrix(byte[] file) => MatrixSnapshot.Load(new MemoryStream(file));

    private static string Refusal(Func<object> load) => Assert.Throws<InvalidDataException>(load).Message;

    private static (Estimate, SvdMethod, int, int, bool) Quality(SvdResult model) =>
        (model.CapturedEnergy, model.Method, model.SampledRows, model.Iterations, model.Converged);
}
