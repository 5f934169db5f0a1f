using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Sublinear.Interop;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Bench.Harness;

internal sealed class MissingDataException(string message) : Exception(message);

/// <summary>The benchmarks' inputs.</summary>
internal static class DataSets
{
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    /// <summary>The Matrix Market file of the large matrix: synthetic ratings, 1,000,000 × 100,000.</summary>
    public static string LargeFile => Ratings("large", 1_000_000) + ".mtx";

    /// <summary>The stem of the large matrix's arrays, for <c>harness.load_csr</c>.</summary>
    public static string LargeArrays => Ratings("large", 1_000_000);

    public static CsrMatrix Large() => ReadArrays(LargeArrays);

    /// <summary>Ratings like the large matrix's, from a tenth of the users.</summary>
    public static CsrMatrix Medium() => ReadArrays(Ratings("medium", 100_000));

    /// <summary>The path of a public data set. The suite is skipped if it is not there.</summary>
    public static string Shared(string name)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", name));
        return Path.Exists(path) ? path : throw new MissingDataException($"{name} is not in ../shared/data.");
    }

    public static CsrMatrix Sparse(string name) => MatrixFile.Read(Shared(name)).Matrix.ToCsr();

    /// <summary>Du^-1/2 R Di^-1/2, where Du and Di hold the row and column sums.</summary>
    public static CsrMatrix Normalized(CsrMatrix r)
    {
        double[] values = r.Values.ToArray(), columnSums = new double[r.Columns];
        ReadOnlySpan<int> columns = r.Indices.Span;
        for (int p = 0; p < values.Length; p++)
        {
            columnSums[columns[p]] += values[p];
        }

        for (int row = 0, p = 0; row < r.Rows; row++)
        {
            for (double rowSum = TensorPrimitives.Sum(r.RowValues(row)); p < r.Offsets.Span[row + 1]; p++)
            {
                values[p] /= Math.Sqrt(rowSum * columnSums[columns[p]]);
            }
        }

        return new(r.Rows, r.Columns, r.Offsets, r.Indices, values);
    }

    /// <summary>
    /// A tf-idf matrix of text that Debian ships, which is made once by the script beside the data sets.
    /// </summary>
    public static CsrMatrix Text(string name)
    {
        string path = Generated($"{name}.npz");
        if (!File.Exists(path))
        {
            Peer.Output(Shared("../tools/make_text_matrices.py"), name, path);
        }

        return MatrixFile.Read(path).Matrix.ToCsr();
    }

    /// <summary>The path of a file that a suite makes.</summary>
    public static string Generated(string name)
    {
        string folder = Environment.GetEnvironmentVariable("SUBLINEAR_BENCH_DATA")
            ?? Path.Combine(Root, "artifacts", "data");
        return Path.Combine(Directory.CreateDirectory(folder).FullName, name);
    }

    /// <summary>Writes a matrix for <c>harness.load_csr</c>, and returns the stem of its files.</summary>
    public static string WriteArrays(string name, CsrMatrix matrix)
    {
        string stem = Generated(name);
        File.WriteAllBytes(stem + ".offsets", MemoryMarshal.AsBytes(matrix.Offsets.Span));
        File.WriteAllBytes(stem + ".indices", MemoryMarshal.AsBytes(matrix.Indices.Span));
        File.WriteAllBytes(stem + ".values", MemoryMarshal.AsBytes(matrix.Values.Span));
        File.WriteAllBytes(stem + ".shape", MemoryMarshal.AsBytes<int>([matrix.Rows, matrix.Columns]));
        return stem;
    }

    private static string Ratings(string name, int users)
    {
        string stem = Generated(name);
        if (!File.Exists(stem + ".shape"))
        {
            Peer.Output("large_ratings.py", $"{users}", "100000", stem);
        }

        return stem;
    }

    public static CsrMatrix ReadArrays(string stem)
    {
        ReadOnlySpan<int> shape = Read<int>(stem + ".shape").Span;
        return new(
            shape[0], shape[1], Read<long>(stem + ".offsets"), Read<int>(stem + ".indices"),
            Read<double>(stem + ".values"));
    }

    /// <summary>Into huge pages, as the library's readers and NumPy both allocate large arrays.</summary>
    private static unsafe Memory<T> Read<T>(string path)
        where T : unmanaged
    {
        using FileStream file = File.OpenRead(path);
        Memory<T> values = Buffers.Allocate<T>(file.Length / sizeof(T));
        file.ReadExactly(MemoryMarshal.AsBytes(values.Span));
        return values;
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Interop.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
