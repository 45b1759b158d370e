using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;

namespace RealtimePitch.Plugin.Vst3;

/// <summary>The module's factory, which lives for ever and so counts no references.</summary>
internal static unsafe class Vst3Factory
{
    private static readonly FactoryTable** Factory = (FactoryTable**)Permanent.Copy((nint)Permanent.Copy(new FactoryTable
    {
        Unknown = new() { QueryInterface = &QueryInterface, AddRef = &CountReferences, Release = &CountReferences },
        GetFactoryInfo = &GetFactoryInfo,
        CountClasses = &CountClasses,
        GetClassInfo = &GetClassInfo,
        CreateInstance = &CreateInstance,
        GetClassInfo2 = &GetClassInfo2,
    }));

    private static readonly ClassInfo2* Class = Permanent.Copy(DescribeClass());

    [UnmanagedCallersOnly(EntryPoint = "rtpitch_vst3_factory")]
    public static FactoryTable** GetPluginFactory()
    {
        try
        {
            return Factory;
        }
        catch (Exception)
        {
            return null;
        }
    }

    private static ClassInfo2 DescribeClass()
    {
        var info = new ClassInfo2 { Basic = new() { ClassId = Uid.RealtimePitch, Cardinality = ClassInfo.ManyInstances } };
        CText.Write("Audio Module Class", info.Basic.Category, ClassInfo.CategorySize);
        CText.Write(Identity.Name, info.Basic.Name, ClassInfo.NameSize);
        CText.Write("Fx|Tools", info.SubCategories, ClassInfo2.SubCategoriesSize);
        CText.Write(Identity.Maker, info.Vendor, ClassInfo.NameSize);
        CText.Write(Identity.Version, info.Version, ClassInfo.NameSize);
        CText.Write("VST 3.7.13", info.SdkVersion, ClassInfo.NameSize);
        return info;
    }

    [UnmanagedCallersOnly]
    private static int QueryInterface(void* self, Guid* id, void** result)
    {
        if (id is null || result is null)
        {
            return Result.InvalidArgument;
        }

        *result = *id == Uid.Unknown || *id == Uid.PluginFactory || *id == Uid.PluginFactory2 ? self : null;
        return *result is null ? Result.NoInterface : Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static uint CountReferences(void* self) => 1;

    [UnmanagedCallersOnly]
    private static int GetFactoryInfo(void* self, FactoryInfo* info)
    {
        if (info is null)
        {
            return Result.InvalidArgument;
        }

        *info = new() { Flags = FactoryInfo.Unicode };
        CText.Write(Identity.Maker, info->Vendor, ClassInfo.NameSize);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int CountClasses(void* self) => 1;

    [UnmanagedCallersOnly]
    private static int GetClassInfo(void* self, int index, ClassInfo* info) => Answer(index, Class->Basic, info);

    [UnmanagedCallersOnly]
    private static int GetClassInfo2(void* self, int index, ClassInfo2* info) => Answer(index, *Class, info);

    private static int Answer<TInfo>(int index, in TInfo answer, TInfo* info)
        where TInfo : unmanaged
    {
        if (index != 0 || info is null)
        {
            return Result.InvalidArgument;
        }

        *info = answer;
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int CreateInstance(void* self, Guid* classId, Guid* interfaceId, void** result)
    {
        if (classId is null || interfaceId is null || result is null)
        {
            return Result.InvalidArgument;
        }

        try
        {
            *result = *classId == Uid.RealtimePitch ? Vst3Instance.Create(*interfaceId) : null;
        }
        catch (Exception)
        {
            *result = null;
        }

        return *result is null ? Result.NoInterface : Result.Ok;
    }
}
