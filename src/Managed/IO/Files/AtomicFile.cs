namespace Sublinear.IO;

/// <summary>Replaces a file whole or not at all, even if the process is killed or the power fails.</summary>
/// <remarks>
/// The content goes to a temporary file in the same folder. <see cref="Commit"/> puts it in place, and disposing
/// without a commit removes it, and any folder made for it. A device or a pipe cannot be replaced, so it
/// is written directly.
/// </remarks>
internal sealed class AtomicFile : IDisposable
{
    private const int BufferBytes = 1 << 16;
    private const int LongestStem = 64;

    private readonly Disk _disk;
    private readonly FileStream _stream;
    private readonly string _target;
    private readonly List<string> _newFolders = [];
    private string? _temporary;
    private bool _isFlushed;

    /// <summary>Starts a new version of the file. Missing folders are made.</summary>
    public AtomicFile(string path, Disk? disk = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        _disk = disk ?? Disk.Real;
        FileInfo file = new(path);
        _target = file.FullName;
        if (Directory.Exists(_target) || file.Name.Length == 0)
        {
            throw new IOException($"{path} is a folder; a file's name is needed.");
        }

        if (OpenSpecial(file) is { } special)
        {
            _stream = special;
            return;
        }

        // A symbolic link stays, and the file that it points to is replaced.
        _target = file.LinkTarget is null ? _target : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string stem = "." + string.Concat(Path.GetFileName(_target).Take(LongestStem));
        _newFolders = Disk.MissingFolders(Folder);
        _temporary = Path.Combine(Folder, $"{stem}.{Random.Shared.NextInt64():x16}.partial");
        try
        {
            Enumerable.Reverse(_newFolders).ToList().ForEach(_disk.CreateFolder);
            RemoveAbandoned(new(Folder), stem);
            _stream = _disk.OpenForWriting(_temporary, FileMode.CreateNew, FileShare.None, BufferBytes);
        }
        catch (UnauthorizedAccessException denied)
        {
            RemoveNewFolders();
            throw new UnauthorizedAccessException($"{path} cannot be written: access to its folder is denied.", denied);
        }
        catch (IOException)
        {
            RemoveNewFolders();
            throw;
        }

        BestEffort(KeepPermissions);
    }

    /// <summary>Takes the content. Leave it open.</summary>
    public Stream Stream => _stream;

    private string Folder => Path.GetDirectoryName(_target)!;

    /// <summary>
    /// Replaces a file with what <paramref name="write"/> writes. If that throws, the old file stays.
    /// </summary>
    public static void Write(string path, Action<Stream> write, CancellationToken cancellation = default) =>
        Write(path, write, Disk.Real, cancellation);

    /// <inheritdoc cref="Write(string, Action{Stream}, CancellationToken)"/>
    public static void Write(string path, Action<Stream> write, Disk disk, CancellationToken cancellation = default)
    {
        using AtomicFile file = new(path, disk);
        write(file.Stream);
        cancellation.ThrowIfCancellationRequested();
        file.Commit();
    }

    /// <summary>Commits files that belong together. None is put in place until all are on the disk.</summary>
    public static void CommitAll(List<AtomicFile> files)
    {
        files.ForEach(file => file.Flush());
        List<AtomicFile> replacements = files.FindAll(file => file._temporary is not null);
        files.ForEach(file => file.PutInPlace());
        replacements.ForEach(file => file.FlushName());
    }

    /// <summary>Puts the content, which must be complete, on the disk.</summary>
    public void Flush()
    {
        if (_temporary is null || _isFlushed)
        {
            _stream.Flush();
            return;
        }

        try
        {
            _disk.Flush(_stream);
            _newFolders.ForEach(folder => _disk.FlushFolder(Path.GetDirectoryName(folder)!));
            _isFlushed = true;
        }
        catch (FlushException)
        {
            // A second flush would succeed, so there must be no way to commit.
            Dispose();
            throw;
        }
    }

    /// <summary>Flushes the content, renames it over the old file, and makes the new name durable.</summary>
    public void Commit() => CommitAll([this]);

    public void Dispose()
    {
        // Closing flushes, and on a full disk that fails again: it must not hide the first error, or stop the removal.
        BestEffort(_stream.Dispose);
        if (_temporary is not null)
        {
            BestEffort(() => _disk.Delete(_temporary));
            RemoveNewFolders();
        }
    }

    // .NET does not tell a file's type. Pipes cannot seek, and devices such as the null device live under /dev.
    private static FileStream? OpenSpecial(FileInfo file)
    {
        string path = file.FullName;
        bool isDevice = path.StartsWith("/dev/", StringComparison.Ordinal)
            && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);
        if (!file.Exists)
        {
            return null;
        }

        if (!isDevice && file.LinkTarget is not null)
        {
            return OpenSpecial((FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!);
        }

        if (!isDevice && file.Length > 0)
        {
            return null;
        }

        FileStream stream = new(
            path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, BufferBytes);
        if (isDevice || !stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }

    // A live writer locks its file, except for an instant before the rename, which the age covers.
    private static void RemoveAbandoned(DirectoryInfo folder, string stem) => BestEffort(() =>
    {
        DateTime cutoff = DateTime.UtcNow.AddMinutes(-1);
        foreach (FileInfo left in folder.GetFiles($"{stem}.????????????????.partial"))
        {
            if (left.LastWriteTimeUtc < cutoff)
            {
                BestEffort(() =>
                    File.OpenHandle(left.FullName, share: FileShare.None, options: FileOptions.DeleteOnClose)
                        .Dispose());
            }
        }
    });

    private static void BestEffort(Action step)
    {
        try
        {
            step();
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            // Some file systems have no permissions, and what cannot be tidied away harms no file.
        }
    }

    private void RemoveNewFolders() => _newFolders.ForEach(folder => BestEffort(() => Directory.Delete(folder)));

    private void KeepPermissions()
    {
        if (!OperatingSystem.IsWindows() && File.Exists(_target))
        {
            File.SetUnixFileMode(_stream.SafeFileHandle, File.GetUnixFileMode(_target));
        }
    }

    private void PutInPlace()
    {
        _stream.Dispose();
        if (_temporary is not null)
        {
            _disk.Rename(_temporary, _target);
            _temporary = null;
        }
    }

    // Renaming the old file back could undo another writer's save, and would be no more durable.
    private void FlushName()
    {
        try
        {
            _disk.FlushFolder(Folder);
        }
        catch (FlushException failure)
        {
            throw new FlushException(
                _target, $"it is in place and whole, but a power cut may undo that. {failure.Message}", failure);
        }
    }
}
