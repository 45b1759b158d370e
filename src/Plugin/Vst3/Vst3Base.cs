#pragma warning disable CS0649 // Hosts fill these structures.

namespace RealtimePitch.Plugin.Vst3;

// The interfaces and structures of VST 3's pluginterfaces/base. An interface pointer leads to a pointer to a table of functions, each
// of which takes the interface pointer first.

/// <summary>Result codes. Windows has COM's.</summary>
internal static class Result
{
    public const int Ok = 0;
    public const int False = 1;

    public static int NoInterface => OperatingSystem.IsWindows() ? unchecked((int)0x80004002) : -1;

    public static int InvalidArgument => OperatingSystem.IsWindows() ? unchecked((int)0x80070057) : 2;

    public static int NotImplemented => OperatingSystem.IsWindows() ? unchecked((int)0x80004001) : 3;

    public static int From(bool isTrue) => isTrue ? Ok : False;
}

/// <summary>Ids as they lie in memory: in COM's byte order on Windows, and as written elsewhere.</summary>
internal static class Uid
{
    public static readonly Guid Unknown = Parse("00000000 00000000 C0000000 00000046");
    public static readonly Guid PluginBase = Parse("22888DDB 156E45AE 8358B348 08190625");
    public static readonly Guid PluginFactory = Parse("7A4D811C 52114A1F AED9D2EE 0B43BF9F");
    public static readonly Guid PluginFactory2 = Parse("0007B650 F24B4C0B A464EDB9 F00B2ABB");
    public static readonly Guid Component = Parse("E831FF31 F2D54301 928EBBEE 25697802");
    public static readonly Guid AudioProcessor = Parse("42043F99 B7DA453C A569E79D 9AAEC33D");
    public static readonly Guid ProcessContextRequirements = Parse("2A654303 EF764E3D 95B5FE83 730EF6D0");
    public static readonly Guid EditController = Parse("DCD7BBE3 7742448D A874AACC 979C759E");
    public static readonly Guid MidiMapping = Parse("DF0FF9F7 49B74669 B63AB732 7ADBF5E5");
    public static readonly Guid UnitInfo = Parse("3D4BD6B5 913A4FD2 A886E768 A5EB92C1");
    public static readonly Guid PlugView = Parse("5BC32507 D06049EA A6151B52 2B755B29");
    public static readonly Guid ContentScale = Parse("65ED9690 8AC44525 8AADEF7A 72EA703F");
    public static readonly Guid TimerHandler = Parse("10BDD94F 41424774 821FAD8F ECA72CA9");
    public static readonly Guid RunLoop = Parse("18C35366 97764F1A 9C5B8385 7A871389");

    /// <summary>What saved projects know this plugin by.</summary>
    public static readonly Guid RealtimePitch = Parse("6B1D52C4 9E3A4F07 A85C21D9 7F40E3B6");

    private static Guid Parse(string words)
    {
        var written = new Guid(Convert.FromHexString(words.Replace(" ", "")), bigEndian: true);
        return OperatingSystem.IsWindows() ? written : new(written.ToByteArray(bigEndian: true));
    }
}

internal unsafe struct UnknownTable
{
    public delegate* unmanaged<void*, Guid*, void**, int> QueryInterface;
    public delegate* unmanaged<void*, uint> AddRef;
    public delegate* unmanaged<void*, uint> Release;
}

internal unsafe struct PluginBaseTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<void*, void*, int> Initialize;
    public delegate* unmanaged<void*, int> Terminate;
}

/// <summary>IPluginFactory2.</summary>
internal unsafe struct FactoryTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<void*, FactoryInfo*, int> GetFactoryInfo;
    public delegate* unmanaged<void*, int> CountClasses;
    public delegate* unmanaged<void*, int, ClassInfo*, int> GetClassInfo;
    public delegate* unmanaged<void*, Guid*, Guid*, void**, int> CreateInstance;
    public delegate* unmanaged<void*, int, ClassInfo2*, int> GetClassInfo2;
}

internal unsafe struct StreamTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<StreamTable**, void*, int, int*, int> Read;
    public delegate* unmanaged<StreamTable**, void*, int, int*, int> Write;
    public delegate* unmanaged<StreamTable**, long, int, long*, int> Seek;
    public delegate* unmanaged<StreamTable**, long*, int> Tell;
}

internal unsafe struct FactoryInfo
{
    public const int Unicode = 1 << 4;

    public fixed byte Vendor[ClassInfo.NameSize];
    public fixed byte Url[256];
    public fixed byte Email[128];
    public int Flags;
}

internal unsafe struct ClassInfo
{
    public const int ManyInstances = int.MaxValue;
    public const int CategorySize = 32;
    public const int NameSize = 64;

    public Guid ClassId;
    public int Cardinality;
    public fixed byte Category[CategorySize];
    public fixed byte Name[NameSize];
}

internal unsafe struct ClassInfo2
{
    public const int SubCategoriesSize = 128;

    public ClassInfo Basic;
    public uint ClassFlags;
    public fixed byte SubCategories[SubCategoriesSize];
    public fixed byte Vendor[ClassInfo.NameSize];
    public fixed byte Version[ClassInfo.NameSize];
    public fixed byte SdkVersion[ClassInfo.NameSize];
}
