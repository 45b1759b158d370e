using System.Runtime.InteropServices;

namespace RealtimePitch.Plugin.Processing;

/// <summary>
/// Keeps the collector away, since it would pause every instance that is playing. It runs when one of three heaps has used up its
/// budget. The project file sets that of small objects. Those of large and of pinned objects are a few times what survived the last
/// collection, so a large array is kept in each. Their pages are never touched, and take no memory.
/// </summary>
internal static class HeapBallast
{
    private const int BallastBytes = 64 << 20;

    private static readonly Lock Gate = new();
    private static byte[][]? ballast;
    private static int ownCollections;
    private static long ownBytes;

    /// <summary>Called before each instance is made; only the first call, when nothing can be playing, does anything.</summary>
    public static void Load()
    {
        lock (Gate)
        {
            if (ballast is null)
            {
                ballast = [Untouched(isPinned: false), Untouched(isPinned: true)];
                GC.Collect();
                (ownCollections, ownBytes) = (GC.CollectionCount(0), GC.GetTotalAllocatedBytes());
            }
        }
    }

    /// <summary>The collections since the first instance was made, for a host that checks that there are none.</summary>
    [UnmanagedCallersOnly(EntryPoint = "rtpitch_collections")]
    public static int CountCollections() => GC.CollectionCount(0) - ownCollections;

    /// <summary>What has been allocated since then, likewise.</summary>
    [UnmanagedCallersOnly(EntryPoint = "rtpitch_allocated_bytes")]
    public static long CountAllocatedBytes() => GC.GetTotalAllocatedBytes() - ownBytes;

    private static byte[] Untouched(bool isPinned) => GC.AllocateUninitializedArray<byte>(BallastBytes, isPinned);
}
