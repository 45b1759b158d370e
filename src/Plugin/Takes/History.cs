using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RealtimePitch.Plugin.Takes;

/// <summary>
/// The latest items that one thread has added, for any other to read without a lock. When it is full, the oldest go.
/// The memory is native, so an instance that is removed leaves no garbage; an item must therefore refer to no object.
/// </summary>
internal sealed unsafe class History<T> : IDisposable
    where T : struct
{
    private readonly int capacity;
    private byte* items;
    private long count;

    public History(int capacity)
    {
        this.capacity = capacity;
        items = (byte*)NativeMemory.Alloc((nuint)capacity, (nuint)Unsafe.SizeOf<T>());

        // The audio thread's first write to a page would wait for the system.
        NativeMemory.Clear(items, (nuint)capacity * (nuint)Unsafe.SizeOf<T>());
    }

    /// <summary>How many were ever added, and so the next one's index.</summary>
    public long Count => Volatile.Read(ref count);

    /// <summary>The oldest index that can be read. The one before it may be being overwritten.</summary>
    public long First => Math.Max(0, Count - capacity + 1);

    public void Add(in T item)
    {
        Unsafe.Write(At(count), item);
        Volatile.Write(ref count, count + 1);
        Volatile.WriteBarrier();
    }

    /// <summary>False if the item is gone, or yet to come.</summary>
    public bool TryRead(long index, out T item)
    {
        bool exists = index >= 0 && index < Count;
        item = exists ? Unsafe.Read<T>(At(index)) : default;
        Volatile.ReadBarrier();
        return exists && index >= First;
    }

    public void Dispose()
    {
        NativeMemory.Free(items);
        items = null;
    }

    private byte* At(long index) => items + (index % capacity * Unsafe.SizeOf<T>());
}
