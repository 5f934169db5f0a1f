using System.Runtime.CompilerServices;

namespace Sublinear.Interop;

/// <summary>Allocates memory as the kernels like it, and refuses what the machine cannot hold.</summary>
internal static unsafe class Buffers
{
    /// <summary>How many more elements than it needs an array must have to be aligned, even if they are bytes.</summary>
    public const int Slack = CacheLine;

    private const int CacheLine = 64;
    private const long HugePage = 2 << 20;
    private const long LeastChecked = 64 << 20;

    private static readonly Lock Reserving = new();

    /// <summary>Uninitialized memory. All but small buffers start on a cache line.</summary>
    public static Memory<T> Allocate<T>(long length)
        where T : unmanaged => length is >= 0 and < 4096 ? new T[length] : Aligned<T>(length);

    /// <summary>Uninitialized memory that starts on a cache line and never moves.</summary>
    public static Memory<T> Aligned<T>(long length)
        where T : unmanaged
    {
        RequireArray<T>(length);
        return Align(GC.AllocateUninitializedArray<T>((int)length + Slack, pinned: true), (int)length);
    }

    /// <summary>The part of an array that starts on a cache line for as long as the array does not move.</summary>
    public static Memory<T> Align<T>(T[] array, int length)
        where T : unmanaged
    {
        fixed (T* start = array)
        {
            long bytes = (long)length * sizeof(T);
            if (bytes >= 2 * HugePage)
            {
                Native.AdviseHugePages(start, bytes);
            }

            return array.AsMemory((int)(-(nint)start & (CacheLine - 1)) / sizeof(T), length);
        }
    }

    /// <summary>Throws unless one array of this length can be had.</summary>
    public static void RequireArray<T>(long length)
    {
        if (length > Array.MaxLength - Slack)
        {
            throw new InsufficientMemoryException(
                $"This needs an array of {length:N0} numbers, and the limit is {Array.MaxLength - Slack:N0}.");
        }

        RequireMemory(length * Unsafe.SizeOf<T>(), "An array");
    }

    /// <summary>Throws unless the managed heap is likely to get this much more memory.</summary>
    public static void RequireMemory(double bytes, string what) => Require(bytes, isNative: false, what);

    /// <summary>Throws unless the core is likely to get this much more memory. No heap limit binds it.</summary>
    public static void RequireNative(double bytes, string what) => Require(bytes, isNative: true, what);

    /// <summary>
    /// <see cref="RequireNative"/> for memory that the core takes within the scope. Large requests go one at a time, so
    /// that each sees what the others took.
    /// </summary>
    public static Lock.Scope ReserveNative(double bytes, string what)
    {
        if (bytes < LeastChecked)
        {
            return default;
        }

        Lock.Scope turn = Reserving.EnterScope();
        try
        {
            MemoryGuard.Shared.Forget();
            RequireNative(bytes, what);
            return turn;
        }
        catch
        {
            turn.Dispose();
            throw;
        }
    }

    /// <summary>The part of some room on the stack that starts on a cache line.</summary>
    public static Span<double> Align(Span<double> room, int length)
    {
        fixed (double* start = room)
        {
            return room.Slice((int)(-(nint)start & (CacheLine - 1)) / sizeof(double), length);
        }
    }

    private static void Require(double bytes, bool isNative, string what)
    {
        if (bytes >= LeastChecked)
        {
            MemoryGuard.Shared.Require(bytes, isNative, what);
        }
    }
}
