using System.Runtime.InteropServices;
using System.Text;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Clap;

/// <summary>The extensions clap.params and clap.state.</summary>
internal static unsafe class ClapParameters
{
    public static readonly ClapPluginParams* Table = Permanent.Copy(new ClapPluginParams
    {
        Count = &Count,
        GetInfo = &GetInfo,
        GetValue = &GetValue,
        ValueToText = &ValueToText,
        TextToValue = &TextToValue,
        Flush = &Flush,
    });

    public static readonly ClapPluginState* State = Permanent.Copy(new ClapPluginState { Save = &Save, Load = &Load });

    private static ParameterValues ValuesOf(ClapPlugin* plugin) => ClapInstance.Of(plugin).Processor.Values;

    [UnmanagedCallersOnly]
    private static uint Count(ClapPlugin* plugin) => (uint)ParameterTable.All.Length;

    [UnmanagedCallersOnly]
    private static bool GetInfo(ClapPlugin* plugin, uint index, ClapParamInfo* info)
    {
        if (info is null || ParameterTable.At(index) is not { } parameter)
        {
            return false;
        }

        *info = new()
        {
            Id = (uint)parameter.Id,
            Flags = (parameter.IsMeter ? ClapParam.IsReadonly : ClapParam.IsAutomatable)
                | (parameter.IsStepped ? ClapParam.IsStepped : 0)
                | (parameter.IsList ? ClapParam.IsEnum : 0)
                | (parameter.Id == ParameterId.Bypass ? ClapParam.IsBypass : 0),
            MinValue = parameter.Least,
            MaxValue = parameter.Most,
            DefaultValue = parameter.Default,
        };
        CText.Write(parameter.Name, info->Name, ClapSizes.Name);
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool GetValue(ClapPlugin* plugin, uint id, double* value)
    {
        if (value is null || ParameterTable.Find(id) is not { } parameter)
        {
            return false;
        }

        *value = ValuesOf(plugin)[parameter.Id];
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool ValueToText(ClapPlugin* plugin, uint id, double value, byte* text, uint capacity)
    {
        if (text is null || capacity == 0 || ParameterTable.Find(id) is not { } parameter)
        {
            return false;
        }

        var shown = parameter.Format(value, withUnit: true, stackalloc char[ParameterText.MostChars]);
        CText.Write(shown, text, (int)Math.Min(capacity, int.MaxValue));
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool TextToValue(ClapPlugin* plugin, uint id, byte* text, double* value)
    {
        Span<char> typed = stackalloc char[ParameterText.MostChars];
        if (value is null || !Encoding.UTF8.TryGetChars(CText.Read(text), typed, out int length)
            || ParameterTable.Find(id)?.Parse(typed[..length]) is not { } parsed)
        {
            return false;
        }

        *value = parsed;
        return true;
    }

    [UnmanagedCallersOnly]
    private static void Flush(ClapPlugin* plugin, ClapInputEvents* input, ClapOutputEvents* output)
    {
        var block = new ClapBlock(input, output, null, default);
        ClapInstance.Of(plugin).Editor.SendEdits(block);
        ClapInstance.Of(plugin).Processor.Flush(ref block);
    }

    [UnmanagedCallersOnly]
    private static bool Save(ClapPlugin* plugin, ClapStream* stream) => SavedState.TrySave(ValuesOf(plugin), new HostStream(stream));

    [UnmanagedCallersOnly]
    private static bool Load(ClapPlugin* plugin, ClapStream* stream)
    {
        if (!SavedState.TryLoad(ValuesOf(plugin), new HostStream(stream)))
        {
            return false;
        }

        ClapInstance.Of(plugin).AnnounceValues();
        return true;
    }

    private readonly struct HostStream(ClapStream* stream) : IHostStream
    {
        public long Transfer(Span<byte> bytes)
        {
            fixed (byte* first = bytes)
            {
                return stream is null ? -1 : stream->Transfer(stream, first, (ulong)bytes.Length);
            }
        }
    }
}
