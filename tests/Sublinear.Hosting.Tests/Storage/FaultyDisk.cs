using Sublinear.IO;

namespace Sublinear.Hosting.Tests.Storage;

/// <summary>Opens journal segments whose writes can be held up, or can fail part of the way through.</summary>
internal sealed class FaultyDisk : Disk
{
    private readonly TaskCompletionSource _blocked = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public long FreeBytes { get; set; } = long.MaxValue;

    /// <summary>Whether truncating fails.</summary>
    public bool IsBroken { get; set; }

    /// <summary>Writes wait until this ends.</summary>
    public Task Gate { get; set; } = Task.CompletedTask;

    /// <summary>Ends when a write waits at the gate.</summary>
    public Task Blocked => _blocked.Task;

    public int Writes { get; private set; }

    public override FileStream OpenForWriting(string path, FileMode mode, FileShare share, int bufferBytes) =>
        mode is FileMode.Open ? new File(path, this) : base.OpenForWriting(path, mode, share, bufferBytes);

    public override void Flush(FileStream file) => file.Flush();

    public override void FlushFolder(string path)
    {
    }

    private sealed class File(string path, FaultyDisk disk)
        : FileStream(path, FileMode.Open, FileAccess.Write, FileShare.Read, 0)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            if (count == 0)
            {
                return;
            }

            if (!disk.Gate.IsCompleted)
            {
                disk._blocked.TrySetResult();
                disk.Gate.Wait();
            }

            int room = (int)Math.Min(count, disk.FreeBytes);
            base.Write(buffer, offset, room);
            disk.FreeBytes -= room;
            disk.Writes += room == count ? 1 : throw new IOException("No space left on device");
        }

        public override void SetLength(long value) =>
            base.SetLength(disk.IsBroken ? throw new IOException("I/O error") : value);
    }
}
