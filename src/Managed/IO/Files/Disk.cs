using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Sublinear.Interop;

namespace Sublinear.IO;

/// <summary>
/// Every step by which stored files change. Tests override the steps, to fail each and to cut the power before it.
/// </summary>
internal class Disk
{
    public static Disk Real { get; } = new();

    public virtual FileStream OpenForWriting(string path, FileMode mode, FileShare share, int bufferBytes) =>
        new(path, mode, FileAccess.Write, share, bufferBytes);

    /// <summary>Makes a folder in one that exists.</summary>
    public virtual void CreateFolder(string path) => Directory.CreateDirectory(path);

    public virtual void Rename(string path, string target) => File.Move(path, target, overwrite: true);

    public virtual void Delete(string path) => File.Delete(path);

    /// <summary>Makes a file's content durable, though not its name.</summary>
    /// <exception cref="FlushException">It may not be.</exception>
    public virtual void Flush(FileStream file)
    {
        file.Flush();
        if (!OperatingSystem.IsWindows())
        {
            // FileStream.Flush(true) calls fsync too, but returns as usual when that fails.
            Check(Posix.Sync(file.SafeFileHandle), file.Name);
            return;
        }

        try
        {
            file.Flush(flushToDisk: true);
        }
        catch (IOException failure)
        {
            throw new FlushException(file.Name, failure.Message, failure);
        }
    }

    /// <summary>Makes the names in a folder durable.</summary>
    /// <exception cref="FlushException">They may not be.</exception>
    public virtual void FlushFolder(string path)
    {
        // NTFS journals names by itself.
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        int error = Posix.OpenFolder(path, out SafeFileHandle folder);
        using (folder)
        {
            error = error == 0 ? Posix.Sync(folder) : error;
        }

        // Nothing more can be done for a folder that may not be read, or on a file system that flushes none.
        Check(error == Posix.AccessDenied || Posix.IsUnsupported(error) ? 0 : error, path);
    }

    /// <summary>Whether a step can throw this. .NET reports a file's size limit as an argument out of range.</summary>
    public static bool IsFailure(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>The folders that must be made for this one to exist, innermost first.</summary>
    /// <exception cref="IOException">A file is in the way.</exception>
    public static List<string> MissingFolders(string path)
    {
        List<string> missing = [];
        string? above = path;
        for (; above is not null && !Path.Exists(above); above = Path.GetDirectoryName(above))
        {
            missing.Add(above);
        }

        return File.Exists(above) ? throw new IOException($"{above} is a file; a folder is needed.") : missing;
    }

    private static void Check(int error, string path)
    {
        if (error != 0)
        {
            throw new FlushException(path, $"{Marshal.GetPInvokeErrorMessage(error)}.");
        }
    }
}
