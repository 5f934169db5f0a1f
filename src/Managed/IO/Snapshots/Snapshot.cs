using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Sublinear.IO;

/// <summary>The container in which matrices and models are stored: a kind, and named arrays with checksums.</summary>
/// <remarks>
/// A model has a <c>ToSnapshot()</c>, which adds its arrays, and a <c>FromSnapshot(Snapshot)</c>, which gets them and
/// checks with <see cref="Require"/> that they fit each other. Arrays are not copied. A reader ignores sections that it
/// does not know, so a caller may add its own. <see cref="SnapshotValues"/> stores numbers, matrices and ids.
/// </remarks>
/// <param name="kind">What it holds. Kinds and section names are permanent, and at most 48 ASCII characters.</param>
internal sealed class Snapshot(string kind)
{
    private readonly OrderedDictionary<string, Section> _sections = [];

    public string Kind => kind;

    /// <summary>Reads a file, and makes of it what <paramref name="decode"/> does. A null kind accepts any.</summary>
    /// <exception cref="InvalidDataException">The file is truncated, altered, newer or of another kind.</exception>
    public static T Load<T>(string path, string? kind, Func<Snapshot, T> decode, Job? job = null)
    {
        using FileStream file = InputFile.Open(path);
        try
        {
            T loaded = Load(file, kind, decode, job);
            RequireEnd(file);
            return loaded;
        }
        catch (InvalidDataException failure)
        {
            throw new InvalidDataException($"{path}: {failure.Message}", failure);
        }
    }

    /// <summary>Reads one snapshot from a stream, which stays open and is left just after it.</summary>
    /// <exception cref="InvalidDataException">The content is truncated, altered, newer or of another kind.</exception>
    public static T Load<T>(Stream stream, string? kind, Func<Snapshot, T> decode, Job? job = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Snapshot snapshot = SnapshotReader.Read(stream, kind, job ?? new());
        try
        {
            return decode(snapshot);
        }
        catch (ArgumentException failure)
        {
            // A constructor has refused the stored arrays, which is the file's fault and not the caller's.
            throw new InvalidDataException($"The snapshot is damaged: {failure.Message}", failure);
        }
    }

    /// <summary>The kind of the snapshot in a regular file, or null if the path holds anything else.</summary>
    /// <exception cref="InvalidDataException">The header is damaged.</exception>
    public static string? KindOf(string path)
    {
        // A pipe has no length, and cannot be read twice.
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return null;
        }

        using FileStream file = InputFile.Open(path);
        Span<byte> start = stackalloc byte[SnapshotHeader.Signature.Length];
        if (!file.CanSeek
            || !start[..file.ReadAtLeast(start, start.Length, false)].SequenceEqual(SnapshotHeader.Signature))
        {
            return null;
        }

        file.Position = 0;
        return SnapshotHeader.Read(file).Kind;
    }

    /// <summary>Throws "The snapshot is damaged: <paramref name="fault"/>." unless the condition holds.</summary>
    public static void Require([DoesNotReturnIf(false)] bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException($"The snapshot is damaged: {fault}.");
        }
    }

    /// <summary>Throws unless a file ends with the snapshot that was just read from it.</summary>
    public static void RequireEnd(Stream file) => Require(file.ReadByte() < 0, "more bytes follow its end");

    /// <summary>Replaces the file, whole or not at all.</summary>
    public void Save(string path, CancellationToken cancellation = default) =>
        AtomicFile.Write(path, stream => Save(stream, cancellation), cancellation);

    /// <summary>Writes to a stream, which stays open and need not seek.</summary>
    public void Save(Stream stream, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        SnapshotHeader header =
            new(kind, [.. _sections.Select(pair => new SectionEntry(pair.Key, pair.Value.Type, pair.Value.Length))]);
        header.Write(stream);
        long start = header.Bytes;
        foreach (SectionEntry entry in header.Entries)
        {
            Section section = _sections[entry.Name];
            ulong[] checksums = new ulong[entry.Blocks];
            for (int block = 0; block < checksums.Length; block++)
            {
                cancellation.ThrowIfCancellationRequested();
                checksums[block] = entry.Checksum(section, block, start);
                stream.Write(entry.Block(section, block));
            }

            stream.Write(MemoryMarshal.AsBytes(checksums.AsSpan()));
            start += entry.StoredBytes;
        }
    }

    /// <summary>Whether there is a section of this name, or a part, matrix or list of ids.</summary>
    public bool Has(string name) => _sections.ContainsKey(name);

    public Snapshot Add(string name, Section section)
    {
        _sections.Add(name, section);
        return this;
    }

    /// <summary>Adds an array of byte, char, int, long or double.</summary>
    public Snapshot AddArray<T>(string name, ReadOnlyMemory<T> values)
        where T : unmanaged => Add(name, new Section<T>(values));

    /// <summary>An array, which must have the given length if there is one.</summary>
    public ReadOnlyMemory<T> GetArray<T>(string name, long? length = null)
        where T : unmanaged
    {
        Require(_sections.TryGetValue(name, out Section? section), $"it has no section '{name}'");
        Require(section is Section<T>, $"the section '{name}' holds {section.Type}, not {typeof(T).Name}");
        Require(
            length is null || section.Length == length,
            $"the section '{name}' has {section.Length} elements, not {length}");
        return ((Section<T>)section).Values;
    }

    /// <summary>
    /// Nests another snapshot: its kind under <paramref name="name"/>, and its sections under "name/".
    /// </summary>
    public Snapshot AddPart(string name, Snapshot part)
    {
        AddArray(name, part.Kind.AsMemory());
        foreach ((string inner, Section section) in part._sections)
        {
            Add($"{name}/{inner}", section);
        }

        return this;
    }

    /// <summary>A nested snapshot.</summary>
    public Snapshot GetPart(string name)
    {
        Snapshot part = new(GetArray<char>(name).ToString());
        string prefix = name + "/";
        foreach ((string inner, Section section) in _sections)
        {
            if (inner.StartsWith(prefix, StringComparison.Ordinal))
            {
                part.Add(inner[prefix.Length..], section);
            }
        }

        return part;
    }
}
