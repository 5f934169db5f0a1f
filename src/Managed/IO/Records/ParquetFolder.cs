using System.Text.RegularExpressions;

namespace Sublinear.IO.Records;

/// <summary>Finds the parts of a Parquet data set, as Spark, Hive and pyarrow lay them out.</summary>
internal static partial class ParquetFolder
{
    private const int MaxDepth = 16;

    /// <summary>
    /// The files that are named or start as Parquet, with part-2 before part-10. Names that start with a dot or an
    /// underscore are the writer's own, such as checksums and unfinished parts.
    /// </summary>
    public static ParquetPart[] Parts(string folder) =>
    [
        .. Directory.EnumerateFiles(
                folder, "*", new EnumerationOptions
                {
                    RecurseSubdirectories = true,
                    MaxRecursionDepth = MaxDepth,
                    IgnoreInaccessible = false,
                })
            .Select(path =>
                (Path: path, Name: Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/')))
            .Where(file => !file.Name.Split('/').Any(step => step is ['.' or '_', ..]) && IsParquet(file.Path))
            .OrderBy(
                file => Digits().Replace(file.Name, digits => digits.Value.PadLeft(20, '0')), StringComparer.Ordinal)
            .ThenBy(file => file.Name, StringComparer.Ordinal)
            .Select(file => new ParquetPart(file.Name, () => InputFile.Open(file.Path))),
    ];

    private static bool IsParquet(string path)
    {
        if (path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        // A pipe has no length, and opening it would wait for a writer.
        Span<byte> start = stackalloc byte[Source.ParquetMagic.Length];
        using Stream file = new FileInfo(path).Length < start.Length ? Stream.Null : InputFile.Open(path);
        return start[..file.Read(start)].SequenceEqual(Source.ParquetMagic);
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
