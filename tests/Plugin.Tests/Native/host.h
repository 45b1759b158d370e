// A host for the published plugin, written against the formats' C headers and so independent of the bindings.
#pragma once
#include <stdint.h>

#ifdef _WIN32
#include <windows.h>
#define dlopen(path, flags) LoadLibraryA(path)
#define dlsym(library, name) (void *)GetProcAddress(library, name)
#define dlclose FreeLibrary
#else
#include <dlfcn.h>
#endif

enum { RATE_HZ = 44100, BLOCK = 128 };

// Hears of each note-on, with its frame in the block.
typedef void (*Listener)(int frame, int key, int velocity);

typedef struct {
    const char *name;
    // An active instance with the default settings, or NULL if the library offers none.
    void *(*add)(void *library);
    // One mono block, in place.
    void (*process)(void *instance, float *audio, Listener listener);
    // Does what a host does to save a project.
    void (*save)(void *instance);
    void (*remove)(void *instance);
    // The editor, in a window of the host's. It prints each part of a gesture, with the parameter's id or port.
    void *(*open)(void *library, void *instance, uintptr_t parent);
    void (*tick)(void *editor);
    void (*close)(void *editor);
} Format;

extern const Format lv2_format, clap_format, vst3_format;

extern int blocks;

void read_audio(const char *path);
const Format *format_named(const char *name);
void *add(const Format *format, void *library);
void process(const Format *format, void *instance, int block, Listener listener);
void require_no_collection(void *library);
void *find_symbol(void *library, const char *name);
void require(int condition, const char *what);
