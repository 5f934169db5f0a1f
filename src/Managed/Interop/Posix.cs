using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Sublinear.Interop;

/// <summary>
/// The system calls that .NET lacks, or whose failures it hides. Each returns 0 or the error's number.
/// </summary>
internal static partial class Posix
{
    public const int AccessDenied = 13;

    private const int Interrupted = 4;
    private const int InvalidArgument = 22;
    private const int FullSync = 51;
    private const int ExclusiveWithoutWaiting = 2 | 4;
    private const int Release = 8;

    /// <summary>What <see cref="Lock"/> gives when somebody else has the lock.</summary>
    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static bool IsUnsupported(int error) =>
        error == InvalidArgument || error == (OperatingSystem.IsLinux() ? 95 : 45);

    /// <summary>Opens a folder, which .NET refuses to do. The handle is invalid if there is an error.</summary>
    public static int OpenFolder(string path, out SafeFileHandle folder)
    {
        int closeOnExec = OperatingSystem.IsLinux() ? 0x80000 : OperatingSystem.IsFreeBSD() ? 0x100000 : 0x1000000;
        int descriptor = -1;
        int error = Repeat(() => descriptor = Open(path, closeOnExec));
        folder = new(descriptor, ownsHandle: true);
        return error;
    }

    public static int Sync(SafeFileHandle file)
    {
        // On macOS fsync stops at the drive's cache, but only some file systems offer more.
        int error = OperatingSystem.IsMacOS() ? Repeat(() => Control(file, FullSync)) : InvalidArgument;
        return IsUnsupported(error) ? Repeat(() => FileSync(file)) : error;
    }

    public static int Lock(SafeFileHandle file) => Repeat(() => FileLock(file, ExclusiveWithoutWaiting));

    public static int Unlock(SafeFileHandle file) => Repeat(() => FileLock(file, Release));

    /// <summary>Sets how readily the calling thread yields to others. Only Linux keeps that for each thread.</summary>
    public static int SetNiceness(int niceness) => Repeat(() => SetPriority(0, 0, niceness));

    /// <summary>Replaces this process by a program, and returns only if that fails.</summary>
    public static int Replace(string program, string[] arguments) =>
        Repeat(() => Execute(program, [program, .. arguments, null]));

    private static int Repeat(Func<int> call)
    {
        int error;
        do
        {
            error = call() < 0 ? Marshal.GetLastPInvokeError() : 0;
        }
        while (error == Interrupted);
        return error;
    }

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int FileSync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    private static partial int Control(SafeFileHandle file, int command);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static partial int FileLock(SafeFileHandle file, int operation);

    [LibraryImport("libc", EntryPoint = "setpriority", SetLastError = true)]
    private static partial int SetPriority(int kind, int who, int niceness);

    [LibraryImport("libc", EntryPoint = "execv", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string program, string?[] arguments);
}
