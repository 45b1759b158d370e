using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Text.Json;
using RealtimePitch.Plugin.Clap;
using RealtimePitch.Plugin.Lv2;
using RealtimePitch.Plugin.Vst3;

namespace RealtimePitch.Plugin.Tests;

/// <summary>The bindings against the C headers of Debian's dpf-source and lv2-dev, as assertions for a C compiler.</summary>
public sealed class LayoutTests
{
    private const string Headers = "/usr/share/dpf/distrho/src";

    // Two headers name these as only C++ may.
    private const string MissingInC = "typedef struct v3_event_handler v3_event_handler; typedef struct v3_timer_handler v3_timer_handler;"
        + "typedef struct v3_unit_info v3_unit_info; typedef struct v3_program_list_info v3_program_list_info;";

    public LayoutTests() => Assert.SkipUnless(Directory.Exists(Headers), "dpf-source is not installed");

    [Fact]
    public void ClapIsLaidOutAsInC()
    {
        // These headers are of CLAP 1.1, and have no audio-ports-config.h, no presets and no flag for lists.
        var structures = typeof(ClapHost).Assembly.GetTypes()
            .Where(type => type.Namespace == typeof(ClapHost).Namespace && type is { IsValueType: true, IsEnum: false, IsNested: false })
            .Where(type => !type.Name.Contains("Preset") && type != typeof(ClapUniversalPluginId))
            .Except([typeof(ClapBlock), typeof(ClapStream), typeof(ClapAudioPortsConfig), typeof(ClapPluginAudioPortsConfig)]);
        Compile(
            "clap/plugin-factory.h clap/ext/audio-ports.h clap/ext/note-ports.h clap/ext/params.h clap/ext/state.h "
                + "clap/ext/gui.h clap/ext/timer-support.h",
            [
                .. structures.Select(type => Layout(type, $"struct {Snake(type.Name)}")),
                Layout(typeof(ClapStream), "clap_istream_t", "transfer=read"),
                Layout(typeof(ClapStream), "clap_ostream_t", "transfer=write"),
                .. Values<ClapEventType>("CLAP_EVENT_"),
                .. Values<ClapNoteDialect>("CLAP_NOTE_DIALECT_"),
                .. Values<ClapParam>("CLAP_PARAM_").SkipLast(1),
                Equal(ClapProcess.Error, "CLAP_PROCESS_ERROR"),
                Equal(ClapProcess.Continue, "CLAP_PROCESS_CONTINUE"),
                .. Values<ClapTransport>("CLAP_TRANSPORT_"),
                Equal(ClapEventNoteExpression.Tuning, "CLAP_NOTE_EXPRESSION_TUNING"),
                Equal(ClapEventNoteExpression.Brightness, "CLAP_NOTE_EXPRESSION_BRIGHTNESS"),
                Equal(ClapEventNoteExpression.Pressure, "CLAP_NOTE_EXPRESSION_PRESSURE"),
                Equal(ClapAudioPortInfo.IsMain, "CLAP_AUDIO_PORT_IS_MAIN"),
                Equal(ClapHostParams.RescanValues, "CLAP_PARAM_RESCAN_VALUES"),
            ]);
    }

    [Fact]
    public void Vst3IsLaidOutAsInC() => Compile(
        "travesty/factory.h travesty/component.h travesty/audio_processor.h travesty/edit_controller.h travesty/unit.h",
        [
            Layout(typeof(UnknownTable), "struct v3_funknown", "add_ref=ref release=unref"),
            Layout(typeof(PluginBaseTable), "struct v3_plugin_base"),
            Layout(typeof(FactoryTable), "struct v3_plugin_factory_2", "count_classes=num_classes get_class_info2=get_class_info_2"),
            Layout(typeof(StreamTable), "struct v3_bstream"),
            Layout(typeof(FactoryInfo), "struct v3_factory_info"),
            Layout(typeof(ClassInfo), "struct v3_class_info"),
            Layout(typeof(ClassInfo2), "struct v3_class_info_2"),
            Layout(typeof(ComponentTable), "struct v3_component"),
            Layout(typeof(AudioProcessorTable), "struct v3_audio_processor"),
            Layout(typeof(ContextRequirementsTable), "struct v3_process_context_requirements"),
            Layout(typeof(EditControllerTable), "struct v3_edit_controller", """
                get_param_string_by_value=get_parameter_string_for_value get_param_value_by_string=get_parameter_value_for_string
                normalized_param_to_plain=normalised_parameter_to_plain plain_param_to_normalized=plain_parameter_to_normalised
                get_param_normalized=get_parameter_normalised set_param_normalized=set_parameter_normalised
                """),
            Layout(typeof(MidiMappingTable), "struct v3_midi_mapping"),
            Layout(typeof(UnitInfo), "struct v3_unit_info"),
            Layout(typeof(ProgramListInfo), "struct v3_program_list_info", "program_count=programCount"),
            Layout(typeof(UnitInfoTable), "struct v3_unit_information"),
            Layout(typeof(ProcessContext), "struct v3_process_context", """
                project_time_samples=project_time_in_samples system_time=system_time_ns continuous_time_samples=continuous_time_in_samples
                project_time_music=project_time_quarters bar_position_music=bar_position_quarters cycle_start_music=cycle_start_quarters
                cycle_end_music=cycle_end_quarters tempo=bpm time_sig_denominator=time_sig_denom
                """),
            Layout(typeof(ComponentHandlerTable), "struct v3_component_handler"),
            Layout(typeof(PlugViewTable), "struct v3_plugin_view"),
            Layout(typeof(PlugFrameTable), "struct v3_plugin_frame"),
            Layout(typeof(ContentScaleTable), "struct v3_plugin_view_content_scale"),
            Layout(typeof(TimerHandlerTable), "struct v3_timer_handler"),
            Layout(typeof(RunLoopTable), "struct v3_run_loop"),
            Layout(typeof(EventListTable), "struct v3_event_list"),
            Layout(typeof(ValueQueueTable), "struct v3_param_value_queue", "get_parameter_id=get_param_id"),
            Layout(typeof(ParameterChangesTable), "struct v3_param_changes", """
                get_parameter_count=get_param_count get_parameter_data=get_param_data add_parameter_data=add_param_data
                """),
            Layout(typeof(BusInfo), "struct v3_bus_info", "name=bus_name"),
            Layout(typeof(ProcessSetup), "struct v3_process_setup", "max_samples_per_block=max_block_size"),
            Layout(typeof(AudioBusBuffers), "struct v3_audio_bus_buffers", """
                silence_flags=channel_silence_bitset channel_buffers32=channel_buffers_32
                """),
            Layout(typeof(ProcessData), "struct v3_process_data", """
                num_samples=nframes num_inputs=num_input_buses num_outputs=num_output_buses process_context=ctx
                input_parameter_changes=input_params output_parameter_changes=output_params
                """),
            Layout(typeof(Vst3.ParameterInfo), "struct v3_param_info", "id=param_id default_normalized_value=default_normalised_value"),
            Layout(typeof(Vst3Event), "struct v3_event", "note_expression_value=note_exp_value"),
            Layout(typeof(NoteOnEvent), "struct v3_event_note_on"),
            Layout(typeof(NoteOffEvent), "struct v3_event_note_off"),
            Layout(typeof(PolyPressureEvent), "struct v3_event_poly_pressure"),
            Layout(typeof(NoteExpressionValueEvent), "struct v3_event_note_expression_value"),
            Layout(typeof(LegacyMidiCcOutEvent), "struct v3_event_legacy_midi_cc_out", "control_number=cc_number"),
            "#define V3_EVENT_NOTE_EXPRESSION_VALUE V3_EVENT_NOTE_EXP_VALUE",
            "#define V3_PARAM_IS_READ_ONLY V3_PARAM_READ_ONLY",
            "#define V3_PARAM_IS_PROGRAM_CHANGE V3_PARAM_PROGRAM_CHANGE",
            .. Values<Vst3EventType>("V3_EVENT_"),
            .. Values<ParameterTraits>("V3_PARAM_"),
            .. Values<MediaType>("V3_"),
            .. Values<BusDirection>("V3_"),
            Equal(Result.NoInterface, "V3_NO_INTERFACE"),
            Equal(Result.InvalidArgument, "V3_INVALID_ARG"),
            Equal(Result.NotImplemented, "V3_NOT_IMPLEMENTED"),
            Equal(Speakers.Mono, "V3_SPEAKER_M"),
            Equal(BusInfo.DefaultActive, "V3_DEFAULT_ACTIVE"),
        ]);

    [Fact]
    public void Lv2IsLaidOutAsInC() => Compile(
        "lv2/core/lv2.h lv2/urid/urid.h lv2/options/options.h lv2/ui/ui.h",
        [
            Layout(typeof(Lv2Descriptor), "LV2_Descriptor", "uri=URI"),
            Layout(typeof(Lv2Feature), "LV2_Feature", "uri=URI"),
            Layout(typeof(Lv2UridMap), "LV2_URID_Map"),
            Layout(typeof(Lv2Option), "LV2_Options_Option"),
            Layout(typeof(Lv2UiDescriptor), "LV2UI_Descriptor", "uri=URI"),
            Layout(typeof(Lv2UiResize), "LV2UI_Resize"),
            Layout(typeof(Lv2UiTouch), "LV2UI_Touch"),
            Layout(typeof(Lv2UiIdle), "LV2UI_Idle_Interface"),
        ]);

    private static void Compile(string includes, string[] assertions)
    {
        using var folder = new ScratchFolder();
        string[] lines = [MissingInC, .. $"stddef.h {includes}".Split(' ').Select(header => $"#include <{header}>"), .. assertions];
        Tool.Run("clang", "-fsyntax-only", "-fms-extensions", "-w", $"-I{Headers}", folder.Write("layout.c", string.Join('\n', lines)));
    }

    /// <summary>Checks the size, and each field's place and size. Fields are named as in C, unless renamed: "ours=theirs".</summary>
    private static string Layout(Type type, string cType, string renamed = "")
    {
        var names = renamed.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('=')).ToDictionary(p => p[0], p => p[1]);
        var fields =
            from field in type.GetFields(BindingFlags.Public | BindingFlags.Instance)
            where field.Name is not ("Unknown" or "Base" or "Basic") // C has no name for an inherited part.
            let name = names.GetValueOrDefault(Snake(field.Name), Snake(field.Name))
            select Equal(OffsetOf(field), $"offsetof({cType}, {name})") + Equal(SizeOf(field.FieldType), $"sizeof((({cType} *)0)->{name})");
        return string.Join('\n', fields.Append(Equal(SizeOf(type), $"sizeof({cType})")));
    }

    private static IEnumerable<string> Values<TEnum>(string prefix)
        where TEnum : struct, Enum =>
        Enum.GetValues<TEnum>().Select(value => Equal(value.ToString("D"), prefix + Snake($"{value}").ToUpperInvariant()));

    private static string Equal(object ours, string theirs) => $"_Static_assert({theirs} == {ours}, \"{theirs} is not {ours}\");";

    private static string Snake(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    private static int SizeOf(Type type) => type.IsValueType ? RuntimeHelpers.SizeOf(type.TypeHandle) : nint.Size;

    // Marshal.OffsetOf would describe a marshalled copy, and not the memory that the host sees.
    private static int OffsetOf(FieldInfo field)
    {
        var method = new DynamicMethod("", typeof(int), [], restrictedSkipVisibility: true);
        var code = method.GetILGenerator();
        var local = code.DeclareLocal(field.DeclaringType!);
        code.Emit(OpCodes.Ldloca, local);
        code.Emit(OpCodes.Ldflda, field);
        code.Emit(OpCodes.Ldloca, local);
        code.Emit(OpCodes.Sub);
        code.Emit(OpCodes.Conv_I4);
        code.Emit(OpCodes.Ret);
        return (int)method.Invoke(null, [])!;
    }
}
