#include <lv2/atom/util.h>
#include <lv2/core/lv2.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/ui/ui.h>
#include <lv2/urid/urid.h>
#include <stdio.h>
#include <stdlib.h>

#include "host.h"

enum { AUDIO_IN = 0, MIDI_OUT = 1, AUDIO_OUT = 8, MIDI_TYPE = 2 };

typedef struct {
    const LV2_Descriptor *plugin;
    LV2_Handle handle;
    const LV2UI_Descriptor *ui;
    LV2UI_Handle editor;
    uint64_t midi[512];
} Instance;

static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char *uri) { return strstr(uri, "MidiEvent") ? MIDI_TYPE : 1; }

static void *add_instance(void *library) {
    static LV2_URID_Map map = {NULL, map_uri};
    const LV2_Feature feature = {LV2_URID__map, &map}, *features[] = {&feature, NULL};
    const LV2_Descriptor *plugin = ((LV2_Descriptor_Function)find_symbol(library, "lv2_descriptor"))(0);
    if (!plugin) {
        return NULL;
    }

    Instance *instance = calloc(1, sizeof *instance);
    instance->plugin = plugin;
    require(!!(instance->handle = plugin->instantiate(plugin, RATE_HZ, "", features)), "instantiate");
    plugin->connect_port(instance->handle, MIDI_OUT, instance->midi);
    plugin->activate(instance->handle);
    return instance;
}

static void process_block(void *self, float *audio, Listener listener) {
    Instance *instance = self;
    LV2_Atom_Sequence *sequence = (LV2_Atom_Sequence *)instance->midi;
    sequence->atom.size = sizeof instance->midi - sizeof(LV2_Atom);
    instance->plugin->connect_port(instance->handle, AUDIO_IN, audio);
    instance->plugin->connect_port(instance->handle, AUDIO_OUT, audio);
    instance->plugin->run(instance->handle, BLOCK);
    LV2_ATOM_SEQUENCE_FOREACH(sequence, event) {
        const uint8_t *bytes = LV2_ATOM_BODY_CONST(&event->body);
        if (event->body.type == MIDI_TYPE && bytes[0] >> 4 == 9) {
            listener((int)event->time.frames, bytes[1], bytes[2]);
        }
    }
}

// The host has the ports' values already.
static void save(void *self) {}

static void remove_instance(void *self) {
    Instance *instance = self;
    instance->plugin->cleanup(instance->handle);
    free(instance);
}

static void write_port(LV2UI_Controller controller, uint32_t port, uint32_t bytes, uint32_t protocol, const void *value) {
    printf("change %u\n", port);
}

static void touch_port(LV2UI_Feature_Handle handle, uint32_t port, bool is_held) { printf("%s %u\n", is_held ? "begin" : "end", port); }

static void *open_editor(void *library, void *self, uintptr_t parent) {
    static LV2UI_Touch touching = {NULL, touch_port};
    Instance *instance = self;
    const LV2_Feature access = {LV2_INSTANCE_ACCESS_URI, instance->handle}, within = {LV2_UI__parent, (void *)parent},
                      touch = {LV2_UI__touch, &touching}, *features[] = {&access, &within, &touch, NULL};
    LV2UI_Widget widget;
    instance->ui = ((LV2UI_DescriptorFunction)find_symbol(library, "lv2ui_descriptor"))(0);
    instance->editor = instance->ui->instantiate(instance->ui, instance->plugin->URI, "", write_port, NULL, &widget, features);
    require(instance->editor && widget, "the UI");
    return instance;
}

static void tick(void *self) {
    Instance *instance = self;
    require(!((const LV2UI_Idle_Interface *)instance->ui->extension_data(LV2_UI__idleInterface))->idle(instance->editor), "idle");
}

static void close_editor(void *self) { ((Instance *)self)->ui->cleanup(((Instance *)self)->editor); }

const Format lv2_format = {"lv2", add_instance, process_block, save, remove_instance, open_editor, tick, close_editor};
