using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;

namespace RealtimePitch.Plugin.Vst3;

/// <summary>An object with several interfaces, which counts the references to all of them. It begins with one.</summary>
internal abstract unsafe class Vst3Object
{
    private readonly (Guid Id, nint Table)[] interfaces;
    private readonly Face* faces;
    private int references = 1;

    /// <summary>The first interface also serves as FUnknown.</summary>
    protected Vst3Object((Guid Id, nint Table)[] interfaces)
    {
        this.interfaces = interfaces;
        faces = (Face*)NativeMemory.Alloc((nuint)interfaces.Length, (nuint)sizeof(Face));
        nint handle = Handle.To(this);
        for (int i = 0; i < interfaces.Length; i++)
        {
            faces[i] = new(interfaces[i].Table, handle);
        }
    }

    public static UnknownTable Unknown => new() { QueryInterface = &QueryInterface, AddRef = &AddRef, Release = &Release };

    /// <summary>An interface, with no further reference; null if there is no such.</summary>
    public void* Find(Guid id)
    {
        for (int i = 0; i < interfaces.Length; i++)
        {
            if (id == interfaces[i].Id || id == Uid.Unknown)
            {
                return faces + i;
            }
        }

        return null;
    }

    public uint AddReference() => (uint)Interlocked.Increment(ref references);

    public uint DropReference()
    {
        int left = Interlocked.Decrement(ref references);
        if (left == 0)
        {
            // A host that is called from here may hold the object for a moment.
            references = int.MaxValue / 2;
            Free();
            Handle.Free(faces->Owner);
            NativeMemory.Free(faces);
        }

        return (uint)left;
    }

    protected static T Owner<T>(void* self) => Handle.Target<T>(((Face*)self)->Owner);

    protected abstract void Free();

    [UnmanagedCallersOnly]
    private static int QueryInterface(void* self, Guid* id, void** result)
    {
        if (id is null || result is null)
        {
            return Result.InvalidArgument;
        }

        var owner = Owner<Vst3Object>(self);
        *result = owner.Find(*id);
        return *result is not null && owner.AddReference() > 0 ? Result.Ok : Result.NoInterface;
    }

    [UnmanagedCallersOnly]
    private static uint AddRef(void* self) => Owner<Vst3Object>(self).AddReference();

    [UnmanagedCallersOnly]
    private static uint Release(void* self) => Owner<Vst3Object>(self).DropReference();

    /// <summary>What an interface pointer points to.</summary>
    private readonly record struct Face(nint Table, nint Owner);
}
