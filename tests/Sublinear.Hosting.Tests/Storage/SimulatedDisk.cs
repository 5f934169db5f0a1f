using Sublinear.IO;

namespace Sublinear.Hosting.Tests.Storage;

/// <summary>
/// A disk that keeps only what POSIX promises. It counts its steps, and fails those that it is told to.
/// </summary>
/// <remarks>
/// The real files under the root play the system's cache. What has been flushed is modelled beside them, sector by
/// sector and name by name. As on Linux, a failed flush forgets which sectors were waiting.
/// </remarks>
internal sealed class SimulatedDisk : Disk
{
    private const int SectorBytes = 512;

    private readonly string _root;
    private readonly Dictionary<string, Node> _nodes = [];

    /// <summary>Takes what is in the folder as flushed.</summary>
    public SimulatedDisk(string root) => Adopt(_root = root);

    /// <summary>The kind of each step so far.</summary>
    public List<string> Steps { get; } = [];

    /// <summary>Whether the step of this number fails. A write that fails is short.</summary>
    public Func<int, bool> Fails { get; set; } = _ => false;

    public Action? BeforeStep { get; set; }

    public int FailedFlushes { get; private set; }

    /// <summary>
    /// The files that a power cut would leave now. With no luck, that is what was flushed. With some, it is also a
    /// random choice of the other sectors, lengths and names.
    /// </summary>
    public SortedDictionary<string, byte[]> AfterPowerCut(Random? luck)
    {
        SortedDictionary<string, byte[]> files = new(StringComparer.Ordinal);
        Collect("", (Folder)_nodes[_root]);
        return files;

        bool Survives() => luck?.Next(2) == 0;

        void Collect(string path, Folder folder)
        {
            foreach ((string name, Node node) in folder.Settled(Survives))
            {
                if (node is Content content)
                {
                    files[Path.Combine(path, name)] = content.Settled(Survives);
                }
                else
                {
                    Collect(Path.Combine(path, name), (Folder)node);
                }
            }
        }
    }

    public override FileStream OpenForWriting(string path, FileMode mode, FileShare share, int bufferBytes)
    {
        Step("open");
        if (mode is FileMode.CreateNew)
        {
            Add(path, new Content([]));
        }

        return new WatchedFile(path, mode, share, this);
    }

    public override void CreateFolder(string path)
    {
        Step("folder");
        base.CreateFolder(path);
        Add(path, new Folder());
    }

    public override void Rename(string path, string target)
    {
        Step("rename");
        base.Rename(path, target);
        Node node = _nodes[target] = _nodes[path];
        ParentOf(path).Changes.Add(names =>
        {
            names.Remove(Path.GetFileName(path));
            names[Path.GetFileName(target)] = node;
        });
    }

    public override void Delete(string path)
    {
        Step("delete");
        base.Delete(path);
        ParentOf(path).Changes.Add(names => names.Remove(Path.GetFileName(path)));
    }

    public override void Flush(FileStream file)
    {
        var content = (Content)_nodes[file.Name];
        if (IsFailing("flush"))
        {
            content.Dirty.Clear();
            throw FailedFlush(file.Name);
        }

        content.Flush();
    }

    public override void FlushFolder(string path)
    {
        if (_nodes.GetValueOrDefault(path) is Folder folder)
        {
            folder.Names = IsFailing("flush") ? throw FailedFlush(path) : folder.Settled(() => true);
            folder.Changes.Clear();
        }
    }

    private Node Adopt(string path) => _nodes[path] = File.Exists(path)
        ? new Content(File.ReadAllBytes(path))
        : new Folder { Names = Directory.GetFileSystemEntries(path).ToDictionary(each => Path.GetFileName(each), Adopt) };

    private Folder ParentOf(string path) => (Folder)_nodes[Path.GetDirectoryName(path)!];

    private void Add(string path, Node node)
    {
        _nodes[path] = node;
        ParentOf(path).Changes.Add(names => names[Path.GetFileName(path)] = node);
    }

    private bool IsFailing(string kind)
    {
        BeforeStep?.Invoke();
        Steps.Add(kind);
        return Fails(Steps.Count - 1);
    }

    private void Step(string kind)
    {
        if (IsFailing(kind))
        {
            throw new IOException($"The {kind} failed.");
        }
    }

    private FlushException FailedFlush(string path)
    {
        FailedFlushes++;
        return new(path, "Input/output error.");
    }

    private abstract class Node;

    private sealed class Folder : Node
    {
        public Dictionary<string, Node> Names { get; set; } = [];

        public List<Action<Dictionary<string, Node>>> Changes { get; } = [];

        public Dictionary<string, Node> Settled(Func<bool> survives)
        {
            Dictionary<string, Node> names = new(Names);
            Changes.FindAll(_ => survives()).ForEach(change => change(names));
            return names;
        }
    }

    private sealed class Content(byte[] flushed) : Node
    {
        private byte[] _flushed = flushed;
        private byte[] _cached = [.. flushed];
        private int _shortest = flushed.Length;

        public SortedSet<int> Dirty { get; } = [];

        public void Write(int at, ReadOnlySpan<byte> bytes)
        {
            Resize(Math.Max(_cached.Length, at + bytes.Length));
            bytes.CopyTo(_cached.AsSpan(at));
            Dirty.UnionWith(Enumerable.Range(at, bytes.Length).Select(position => position / SectorBytes));
        }

        public void Resize(int length)
        {
            Array.Resize(ref _cached, length);
            _shortest = Math.Min(_shortest, length);
        }

        public void Flush()
        {
            (_flushed, _shortest) = (Settled(() => true), _cached.Length);
            Dirty.Clear();
        }

        public byte[] Settled(Func<bool> survives)
        {
            byte[] bytes = survives() ? [.. _flushed[.._shortest], .. new byte[_cached.Length - _shortest]] : [.. _flushed];
            int end = Math.Min(bytes.Length, _cached.Length);
            foreach (int start in Dirty.Select(sector => sector * SectorBytes).Where(start => start < end && survives()))
            {
                Array.Copy(_cached, start, bytes, start, Math.Min(SectorBytes, end - start));
            }

            return bytes;
        }
    }

    private sealed class WatchedFile(string path, FileMode mode, FileShare share, SimulatedDisk disk)
        : FileStream(path, mode, FileAccess.Write, share, bufferSize: 0)
    {
        private Content Content => (Content)disk._nodes[Name];

        // FileStream sends a derived class's spans here too.
        public override void Write(byte[] buffer, int offset, int count)
        {
            bool isShort = count > 0 && disk.IsFailing("write");
            count = isShort ? count / 2 : count;
            Content.Write((int)Position, buffer.AsSpan(offset, count));
            base.Write(buffer, offset, count);
            if (isShort)
            {
                throw new IOException("No space left on device");
            }
        }

        public override void SetLength(long value)
        {
            disk.Step("truncate");
            Content.Resize((int)value);
            base.SetLength(value);
        }
    }
}
