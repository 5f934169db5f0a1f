namespace Sublinear.IO.Records;

/// <summary>A Parquet file, or one part of a data set.</summary>
/// <param name="Name">Its path within its folder, or nothing if it stands alone.</param>
/// <param name="Open">Opens it as a stream that can seek, which the caller closes if the part has a name.</param>
internal sealed record ParquetPart(string Name, Func<Stream> Open);

/// <summary>Reads parts as one run of records. The package Sublinear.Parquet supplies it.</summary>
internal delegate NamedRecords ParquetDecoder(IReadOnlyList<ParquetPart> parts, ReadContext context);
