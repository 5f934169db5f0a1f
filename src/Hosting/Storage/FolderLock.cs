using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Sublinear.Interop;

namespace Sublinear.Hosting.Storage;

/// <summary>Keeps every other recommender out of a data directory, until it is disposed or the process ends.</summary>
/// <remarks>
/// On Unix, .NET takes <see cref="FileShare.None"/> as a hint: it opens the file all the same if the lock cannot be
/// had, or if locking is switched off. So the lock is taken again here.
/// </remarks>
internal sealed class FolderLock : IDisposable
{
    private readonly List<SafeFileHandle> _held = [];

    /// <exception cref="IOException">Another recommender has the folder, or that cannot be ruled out.</exception>
    public FolderLock(string folder)
    {
        try
        {
            string path = Path.Combine(folder, "lock");
            _held.Add(File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None));
            if (!OperatingSystem.IsWindows())
            {
                Check(Posix.Lock(_held[0]), path);
                LockFolder(folder);
            }
        }
        catch (IOException failure)
        {
            Dispose();
            throw new IOException(
                $"The data directory cannot be claimed; it serves one recommender. {failure.Message}", failure);
        }
    }

    public void Dispose()
    {
        foreach (SafeFileHandle handle in _held)
        {
            // Closing is not enough while a child process that is starting has a copy of the descriptor.
            _ = OperatingSystem.IsWindows() ? 0 : Posix.Unlock(handle);
            handle.Dispose();
        }

        _held.Clear();
    }

    private static void Check(int error, string path)
    {
        if (error != 0)
        {
            throw new IOException(error == Posix.WouldBlock
                ? $"{path} is locked by another."
                : $"{path} cannot be locked: {Marshal.GetPInvokeErrorMessage(error)}. Use a file system with locks.");
        }
    }

    // This still holds if somebody deletes the file as stale. NFS locks no folders, so it cannot be the only lock.
    private void LockFolder(string path)
    {
        if (Posix.OpenFolder(path, out SafeFileHandle folder) == 0)
        {
            _held.Add(folder);
            int error = Posix.Lock(folder);
            Check(error == Posix.WouldBlock ? error : 0, path);
        }
    }
}
