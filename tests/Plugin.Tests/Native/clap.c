#include <clap/entry.h>
#include <clap/ext/gui.h>
#include <clap/ext/state.h>
#include <clap/ext/timer-support.h>
#include <clap/plugin-factory.h>
#include <stdio.h>
#include <string.h>

#include "host.h"

static int timers;

static bool add_timer(const clap_host_t *host, uint32_t period_ms, clap_id *id) { return *id = 0, ++timers; }

static bool remove_timer(const clap_host_t *host, clap_id id) { return timers--; }

static const void *get_extension(const clap_host_t *host, const char *id) {
    static const clap_host_timer_support_t timer_support = {add_timer, remove_timer};
    return strcmp(id, CLAP_EXT_TIMER_SUPPORT) ? NULL : &timer_support;
}

static uint32_t no_events(const clap_input_events_t *list) { return 0; }

static bool push(const clap_output_events_t *list, const clap_event_header_t *header) {
    const clap_event_midi_t *midi = (const clap_event_midi_t *)header;
    if (header->type == CLAP_EVENT_MIDI && midi->data[0] >> 4 == 9) {
        ((Listener)list->ctx)((int)header->time, midi->data[1], midi->data[2]);
    } else if (header->type == CLAP_EVENT_PARAM_VALUE) {
        printf("change %u\n", ((const clap_event_param_value_t *)header)->param_id);
    } else if (header->type == CLAP_EVENT_PARAM_GESTURE_BEGIN || header->type == CLAP_EVENT_PARAM_GESTURE_END) {
        clap_id id = ((const clap_event_param_gesture_t *)header)->param_id;
        printf("%s %u\n", header->type == CLAP_EVENT_PARAM_GESTURE_END ? "end" : "begin", id);
    }

    return true;
}

static int64_t discard(const clap_ostream_t *stream, const void *bytes, uint64_t count) { return (int64_t)count; }

static void *add_instance(void *library) {
    static const clap_host_t host = {.clap_version = CLAP_VERSION_INIT, .name = "test", .version = "1", .get_extension = get_extension};
    const clap_plugin_entry_t *entry = find_symbol(library, "clap_entry");
    require(clap_version_is_compatible(entry->clap_version) && entry->init(""), "clap_entry");
    const clap_plugin_factory_t *factory = entry->get_factory(CLAP_PLUGIN_FACTORY_ID);
    if (!factory) {
        return NULL;
    }

    const clap_plugin_t *plugin = factory->create_plugin(factory, &host, factory->get_plugin_descriptor(factory, 0)->id);
    require(plugin && plugin->init(plugin) && plugin->activate(plugin, RATE_HZ, 1, BLOCK) && plugin->start_processing(plugin), "activate");
    return (void *)plugin;
}

static void process_block(void *instance, float *audio, Listener listener) {
    const clap_plugin_t *plugin = instance;
    float *channels[] = {audio, audio};
    clap_audio_buffer_t buffer = {.data32 = channels, .channel_count = 2};
    const clap_input_events_t input = {.size = no_events};
    const clap_output_events_t output = {(void *)listener, push};
    const clap_process_t block = {-1, BLOCK, NULL, &buffer, &buffer, 1, 1, &input, &output};
    require(plugin->process(plugin, &block) == CLAP_PROCESS_CONTINUE, "process");
}

static void save(void *instance) {
    const clap_plugin_t *plugin = instance;
    const clap_plugin_state_t *state = plugin->get_extension(plugin, CLAP_EXT_STATE);
    require(state->save(plugin, &(clap_ostream_t){NULL, discard}), "save");
}

static void remove_instance(void *instance) {
    const clap_plugin_t *plugin = instance;
    plugin->stop_processing(plugin);
    plugin->deactivate(plugin);
    plugin->destroy(plugin);
}

static void *open_editor(void *library, void *instance, uintptr_t parent) {
    const clap_plugin_t *plugin = instance;
    const clap_plugin_gui_t *gui = plugin->get_extension(plugin, CLAP_EXT_GUI);
    clap_window_t window = {.ptr = (void *)parent};
    bool is_floating;
    require(gui->get_preferred_api(plugin, &window.api, &is_floating) && gui->create(plugin, window.api, is_floating), "create");
    require(gui->set_parent(plugin, &window) && gui->show(plugin), "show");
    return instance;
}

static void tick(void *editor) {
    const clap_plugin_t *plugin = editor;
    if (timers) {
        ((const clap_plugin_timer_support_t *)plugin->get_extension(plugin, CLAP_EXT_TIMER_SUPPORT))->on_timer(plugin, 0);
    }
}

static void close_editor(void *editor) {
    const clap_plugin_t *plugin = editor;
    int before = timers;
    ((const clap_plugin_gui_t *)plugin->get_extension(plugin, CLAP_EXT_GUI))->destroy(plugin);
    require(timers == (before ? before - 1 : 0), "no timer for a closed editor");
}

const Format clap_format = {"clap", add_instance, process_block, save, remove_instance, open_editor, tick, close_editor};
