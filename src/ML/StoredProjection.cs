using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.ML;
using Microsoft.ML.Transforms;
using Sublinear.LowRank;

namespace Sublinear.ML;

/// <summary>Makes ML.NET's own PCA transformer project with a model's vectors.</summary>
/// <remarks>
/// ML.NET can save and load only its own transformers, and the one way to give them numbers from outside is a saved
/// model. So this writes one and loads it. That format is versioned and later releases read it, whereas the private
/// members that reflection would need may change at any time.
/// </remarks>
internal static class StoredProjection
{
    private const int HeaderBytes = 256;
    private const int LoaderNameBytes = 24;

    // Of both the container and the transformer: the version written, and the oldest that can read it.
    private const int Version = 0x0001_0002;

    public static ITransformer Load(SvdResult model, string output, string input)
    {
        using MemoryStream file = new();
        using (ZipArchive archive = new(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            using BinaryWriter entry =
                new(archive.CreateEntry("TransformerChain/Model.key", CompressionLevel.NoCompression).Open());
            WriteContainer(entry, Projection(model), output, input);
        }

        file.Position = 0;
        return new MLContext().Model.Load(file, out _);
    }

    /// <summary>One pair of columns, the shape, V column after column, and the coordinates of any mean.</summary>
    private static byte[] Projection(SvdResult model)
    {
        const int Pairs = 1, OutputName = 0, InputName = 1;
        float[] mean = model.Mean.IsEmpty
            ? []
            : Array.ConvertAll(model.V.MultiplyTransposed(model.Mean.Span), value => (float)value);
        return
        [
            .. Bytes([Pairs, OutputName, InputName, model.V.Rows, model.Rank]),
            .. Bytes(model.V.ToColumnMajor<float>()), .. Bytes([mean.Length]), .. Bytes(mean),
        ];
    }

    /// <summary>A header that says where each later part lies, the parts, and a closing signature.</summary>
    private static void WriteContainer(BinaryWriter file, byte[] body, string output, string input)
    {
        byte[] names = [.. Bytes<char>(output + input)];
        byte[] nameEnds = [.. Bytes<long>([sizeof(char) * output.Length, names.Length])];
        byte[] assembly = [.. Bytes<char>(typeof(PrincipalComponentAnalysisTransformer).Assembly.FullName)];
        ReadOnlySpan<byte> tail = "LEDOM\0LM"u8;
        long nameEndsAt = HeaderBytes + body.LongLength, namesAt = nameEndsAt + nameEnds.Length;
        long assemblyAt = namesAt + names.Length, tailAt = assemblyAt + assembly.Length;
        byte[] header =
        [
            .. "ML\0MODEL"u8, .. Bytes([Version, Version]),
            .. Bytes([HeaderBytes, body.Length, nameEndsAt, nameEnds.Length, namesAt, names.Length]),
            .. "PCA\0FUNC"u8, .. Bytes([Version, Version]),
            .. Encoding.ASCII.GetBytes("PcaTransform".PadRight(2 * LoaderNameBytes, '\0')),
            .. Bytes([tailAt, tailAt + tail.Length, assemblyAt, assembly.Length]),
        ];
        Array.Resize(ref header, HeaderBytes);
        Array.ForEach([header, body, nameEnds, names, assembly], file.Write);
        file.Write(tail);
    }

    private static ReadOnlySpan<byte> Bytes<T>(ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values);
}
