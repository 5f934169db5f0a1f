using System.Runtime.CompilerServices;

namespace Sublinear.IO.Events;

/// <summary>
/// One column's ids in a piece of text. Those that are known are looked up at once, and the new ones wait.
/// </summary>
internal sealed class PieceIds
{
    private readonly List<(int Event, IdCell Id)> _new = [];
    private int[] _numbers = [];
    private byte[] _newText = [];
    private int _count;

    /// <summary>Finds the known ids' numbers, and copies the others, since the text does not last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LookUp(ReadOnlySpan<byte> text, ReadOnlySpan<IdCell> ids, IdCollector known)
    {
        _numbers = _numbers.Length < ids.Length ? new int[ids.Length + (ids.Length / 4)] : _numbers;
        _newText = _newText.Length < text.Length ? GC.AllocateUninitializedArray<byte>(text.Length + 4096) : _newText;
        _count = ids.Length;
        _new.Clear();
        Span<int> numbers = _numbers.AsSpan(0, _count);
        known.LookUp(text, ids, numbers);
        for (int at = 0, used = 0; numbers[at..].IndexOf(-1) is >= 0 and int skipped; at++)
        {
            IdCell id = ids[at += skipped];
            text.Slice(id.Start, id.Length).CopyTo(_newText.AsSpan(used));
            _new.Add((at, id with { Start = used }));
            used += id.Length;
        }
    }

    /// <summary>Numbers the new ids. Pieces must come in the order of the text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AppendTo(GrowingArray<int> column, IdCollector ids)
    {
        for (int i = 0; i < _new.Count; i++)
        {
            ids.Prefetch(_new[Math.Min(i + IdCollector.PrefetchDistance, _new.Count - 1)].Id.Key);
            (int at, IdCell id) = _new[i];
            _numbers[at] = ids.GetOrAdd(id.Key, _newText.AsSpan(id.Start, id.Length));
        }

        _numbers.AsSpan(0, _count).CopyTo(column.Append(_count).Span);
    }
}
