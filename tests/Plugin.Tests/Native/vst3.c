// One header names these two as only C++ may.
typedef struct v3_event_handler v3_event_handler;
typedef struct v3_timer_handler v3_timer_handler;

#include <stdio.h>
#include <stdlib.h>
#include <travesty/audio_processor.h>
#include <travesty/component.h>
#include <travesty/edit_controller.h>
#include <travesty/factory.h>

#include "host.h"

#ifdef _WIN32
#define MODULE_ENTRY "InitDll"
#define PLATFORM "HWND"
#else
#define MODULE_ENTRY "ModuleEntry"
#define PLATFORM "X11EmbedWindowID"
#endif

typedef struct {
    struct v3_component **component;
    struct v3_audio_processor **processor;
} Instance;

// The host's frame around a view, which is also its run loop.
typedef struct {
    struct v3_run_loop *table;
    struct v3_plugin_view **view;
    struct v3_timer_handler **timer;
} Editor;

typedef struct {
    struct v3_event_list *table;
    Listener listener;
} EventList;

static v3_result add_event(void *self, struct v3_event *event) {
    if (event->type == V3_EVENT_NOTE_ON) {
        ((EventList *)self)->listener(event->sample_offset, event->note_on.pitch, (int)(127 * event->note_on.velocity + 0.5));
    }

    return V3_OK;
}

static v3_result discard(void *self, void *bytes, int32_t count, int32_t *written) {
    *written = count;
    return V3_OK;
}

static void require_interface(void *object, const v3_tuid id) {
    struct v3_funknown **found;
    require((*(struct v3_funknown **)object)->query_interface(object, id, (void **)&found) == V3_OK, "an interface");
    (*found)->unref(found);
}

static void *add_instance(void *library) {
    require(((bool (*)(void *))find_symbol(library, MODULE_ENTRY))(library), MODULE_ENTRY);
    struct v3_plugin_factory **factory = ((void *(*)(void))find_symbol(library, "GetPluginFactory"))();
    if (!factory) {
        return NULL;
    }

    struct v3_class_info info;
    struct v3_process_setup setup = {V3_REALTIME, V3_SAMPLE_32, BLOCK, RATE_HZ};
    v3_speaker_arrangement mono = V3_SPEAKER_M;
    struct v3_component **component;
    struct v3_audio_processor **processor;
    void *none;
    require_interface(factory, v3_plugin_factory_2_iid);
    require((*factory)->get_class_info(factory, 0, &info) == V3_OK, "the class");
    require((*factory)->create_instance(factory, info.class_id, v3_component_iid, (void **)&component) == V3_OK, "the component");
    require((*component)->initialize(component, NULL) == V3_OK, "initialize");
    require_interface(component, v3_funknown_iid);
    require_interface(component, v3_edit_controller_iid);
    require_interface(component, v3_process_context_requirements_iid);
    require((*component)->query_interface(component, v3_bstream_iid, &none) == (v3_result)V3_NO_INTERFACE, "a refusal");
    require((*component)->query_interface(component, v3_audio_processor_iid, (void **)&processor) == V3_OK, "the processor");
    require((*processor)->set_bus_arrangements(processor, &mono, 1, &mono, 1) == V3_OK, "mono");
    require((*processor)->setup_processing(processor, &setup) == V3_OK && (*component)->set_active(component, 1) == V3_OK, "activate");
    (*processor)->set_processing(processor, 1);
    Instance *instance = malloc(sizeof *instance);
    *instance = (Instance){component, processor};
    return instance;
}

static void process_block(void *self, float *audio, Listener listener) {
    Instance *instance = self;
    struct v3_event_list table = {.add_event = add_event};
    EventList events = {&table, listener};
    struct v3_audio_bus_buffers bus = {.num_channels = 1, .channel_buffers_32 = &audio};
    struct v3_process_data block = {V3_REALTIME, V3_SAMPLE_32, BLOCK, 1, 1, &bus, &bus, .output_events = &events.table};
    require((*instance->processor)->process(instance->processor, &block) == V3_OK, "process");
}

static void save(void *self) {
    struct v3_component **component = ((Instance *)self)->component;
    struct v3_bstream table = {.write = discard}, *stream = &table;
    require((*component)->get_state(component, &stream) == V3_OK, "save");
}

static void remove_instance(void *self) {
    struct v3_component **component = ((Instance *)self)->component;
    struct v3_audio_processor **processor = ((Instance *)self)->processor;
    (*processor)->set_processing(processor, 0);
    (*component)->set_active(component, 0);
    (*component)->terminate(component);
    require((*processor)->unref(processor) == 1 && (*component)->unref(component) == 0, "the last release");
    free(self);
}

static uint32_t count_none(void *self) { return 1; }
static v3_result begin_edit(void *self, v3_param_id id) { return printf("begin %u\n", id), V3_OK; }
static v3_result perform_edit(void *self, v3_param_id id, double value) { return printf("change %u\n", id), V3_OK; }
static v3_result end_edit(void *self, v3_param_id id) { return printf("end %u\n", id), V3_OK; }
static v3_result add_timer(void *self, v3_timer_handler **timer, uint64_t ms) { return ((Editor *)self)->timer = timer, V3_OK; }
static v3_result remove_timer(void *self, v3_timer_handler **timer) { return ((Editor *)self)->timer = NULL, V3_OK; }

static v3_result find_run_loop(void *self, const v3_tuid id, void **found) {
    return (*found = v3_tuid_match(id, v3_run_loop_iid) ? self : NULL) ? V3_OK : V3_NO_INTERFACE;
}

static void *open_editor(void *library, void *self, uintptr_t parent) {
    static struct v3_component_handler edits = {{NULL, count_none, count_none}, begin_edit, perform_edit, end_edit}, *handler = &edits;
    static struct v3_run_loop run_loop = {{find_run_loop, count_none, count_none}, NULL, NULL, add_timer, remove_timer};
    struct v3_component **component = ((Instance *)self)->component;
    struct v3_edit_controller **controller;
    Editor *editor = malloc(sizeof *editor);
    require((*component)->query_interface(component, v3_edit_controller_iid, (void **)&controller) == V3_OK, "the controller");
    (*controller)->set_component_handler(controller, &handler);
    *editor = (Editor){&run_loop, (*controller)->create_view(controller, "editor")};
    (*controller)->unref(controller);
    (*editor->view)->set_frame(editor->view, (struct v3_plugin_frame **)editor);
    require((*editor->view)->attached(editor->view, (void *)parent, PLATFORM) == V3_OK, "attached");
    return editor;
}

static void tick(void *self) {
    struct v3_timer_handler **timer = ((Editor *)self)->timer;
    if (timer) {
        (*timer)->on_timer(timer);
    }
}

static void close_editor(void *self) {
    Editor *editor = self;
    require((*editor->view)->removed(editor->view) == V3_OK && !editor->timer && (*editor->view)->unref(editor->view) == 0, "removed");
    free(editor);
}

const Format vst3_format = {"vst3", add_instance, process_block, save, remove_instance, open_editor, tick, close_editor};
