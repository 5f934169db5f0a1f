using System.Diagnostics.CodeAnalysis;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>A native dynamic matrix and the locks that let threads share it.</summary>
/// <remarks>
/// A writer passes the gate and then locks the data. A brief reader locks only the data, and a long one holds only the
/// gate. So a writer who waits for a long reader waits at the gate, where it does not hold up brief ones.
/// </remarks>
[SuppressMessage(
    "Usage", "CA2213", Justification = "Other threads may still be inside the locks, which own no native memory.")]
internal sealed class MatrixStore : IDisposable
{
    private readonly ReaderWriterLockSlim _gate = new(LockRecursionPolicy.SupportsRecursion);
    private readonly ReaderWriterLockSlim _data = new();
    private readonly MatrixHandle _handle;
    private volatile bool _disposed;

    public MatrixStore(bool columnAccess) => Native.MatrixCreate(columnAccess ? 1 : 0, out _handle).Check();

    public bool IsDisposed => _disposed;

    public NativeMatrixSummary Measure()
    {
        using Access access = Read();
        return access.Summary;
    }

    /// <summary>Keeps writers out for one native call or a few. It does not nest.</summary>
    public Access Read()
    {
        _data.EnterReadLock();
        return new(this, writing: false);
    }

    public Access Write()
    {
        _gate.EnterWriteLock();
        _data.EnterWriteLock();
        return new(this, writing: true);
    }

    /// <summary>Keeps writers out for a pass over the matrix. It nests, and brief reads may happen inside it.</summary>
    public MatrixHold Hold(NativeAxis axis)
    {
        Passage passage = new(this);
        try
        {
            Native.MatrixView(_handle, axis, out NativeRows view).Check();
            return new(view, passage);
        }
        catch
        {
            passage.Dispose();
            throw;
        }
    }

    /// <summary>Frees the matrix, once the calls that are inside it have ended.</summary>
    public void Dispose()
    {
        _disposed = true;
        _handle.Dispose();
    }

    // The reference keeps views valid between native calls, even if another thread disposes the matrix.
    private void AddReference()
    {
        ObjectDisposedException.ThrowIf(_disposed, typeof(DynamicMatrix));
        bool added = false;
        _handle.DangerousAddRef(ref added);
    }

    /// <summary>A turn at the data.</summary>
    public readonly ref struct Access
    {
        private readonly MatrixStore _store;
        private readonly bool _writing;

        public Access(MatrixStore store, bool writing)
        {
            _store = store;
            _writing = writing;
            try
            {
                store.AddReference();
            }
            catch (ObjectDisposedException)
            {
                Unlock();
                throw;
            }
        }

        public MatrixHandle Handle => _store._handle;

        public NativeMatrixSummary Summary
        {
            get
            {
                Native.MatrixMeasure(Handle, out NativeMatrixSummary summary).Check();
                return summary;
            }
        }

        public void Dispose()
        {
            Handle.DangerousRelease();
            Unlock();
        }

        private void Unlock()
        {
            if (_writing)
            {
                _store._data.ExitWriteLock();
                _store._gate.ExitWriteLock();
            }
            else
            {
                _store._data.ExitReadLock();
            }
        }
    }

    private sealed class Passage : IDisposable
    {
        private readonly MatrixStore _store;

        public Passage(MatrixStore store)
        {
            _store = store;
            store.AddReference();
            store._gate.EnterReadLock();
        }

        public void Dispose()
        {
            _store._gate.ExitReadLock();
            _store._handle.DangerousRelease();
        }
    }
}
