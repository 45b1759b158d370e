// The entry points of all three formats. They are in C because CLAP's is data, which Native AOT cannot export, and because the
// runtime ends its process if it is started on a processor older than it was compiled for. With NEEDS_AVX2, such a processor is
// sent to the build for any x64 in the same folder; if that is missing, the host finds no plugin.
#define _GNU_SOURCE
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

const void *rtpitch_lv2_descriptor(uint32_t index);
const void *rtpitch_lv2ui_descriptor(uint32_t index);
const void *rtpitch_clap_factory(const char *id);
void *rtpitch_vst3_factory(void);

#ifdef NEEDS_AVX2
#include "../Shared/processor.h"

#define BASELINE_FILE "rtpitch-any-x64.bin"
enum { MOST_PATH_CHARS = 4096 };

#ifdef _WIN32
#include <windows.h>

static void *find_in_baseline(const char *function) {
    const DWORD by_address = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    wchar_t path[MOST_PATH_CHARS + sizeof BASELINE_FILE];
    HMODULE self;
    DWORD length = GetModuleHandleExW(by_address, (LPCWSTR)find_in_baseline, &self) ? GetModuleFileNameW(self, path, MOST_PATH_CHARS) : 0;
    while (length > 0 && path[length - 1] != L'\\') {
        length--;
    }

    memcpy(path + length, L"" BASELINE_FILE, sizeof(L"" BASELINE_FILE));
    HMODULE library = length > 0 ? LoadLibraryW(path) : NULL;
    return library ? (void *)GetProcAddress(library, function) : NULL;
}
#else
#include <dlfcn.h>
#include <stdio.h>

static void *find_in_baseline(const char *function) {
    char path[MOST_PATH_CHARS];
    Dl_info self;
    const char *slash = dladdr((void *)find_in_baseline, &self) ? strrchr(self.dli_fname, '/') : NULL;
    if (!slash) {
        return NULL;
    }

    snprintf(path, sizeof path, "%.*s/" BASELINE_FILE, (int)(slash - self.dli_fname), self.dli_fname);
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        fprintf(stderr, "RealtimePitch: this processor has no AVX2, and needs %s\n", path);
    }

    return library ? dlsym(library, function) : NULL;
}
#endif

#define FOR_THIS_PROCESSOR(function) (has_x86_64_v3() ? function : (__typeof__(&function))find_in_baseline(#function))
#else
#define FOR_THIS_PROCESSOR(function) function
#endif

EXPORT const void *lv2_descriptor(uint32_t index) {
    const void *(*describe)(uint32_t) = FOR_THIS_PROCESSOR(rtpitch_lv2_descriptor);
    return describe ? describe(index) : NULL;
}

EXPORT const void *lv2ui_descriptor(uint32_t index) {
    const void *(*describe)(uint32_t) = FOR_THIS_PROCESSOR(rtpitch_lv2ui_descriptor);
    return describe ? describe(index) : NULL;
}

static bool clap_init(const char *path) { return true; }

static void clap_deinit(void) {}

static const void *clap_get_factory(const char *id) {
    const void *(*get)(const char *) = FOR_THIS_PROCESSOR(rtpitch_clap_factory);
    return get ? get(id) : NULL;
}

EXPORT const struct {
    uint32_t major, minor, revision;
    bool (*init)(const char *path);
    void (*deinit)(void);
    const void *(*get_factory)(const char *id);
} clap_entry = {1, 2, 0, clap_init, clap_deinit, clap_get_factory};

EXPORT void *GetPluginFactory(void) {
    void *(*get)(void) = FOR_THIS_PROCESSOR(rtpitch_vst3_factory);
    return get ? get() : NULL;
}

// A VST 3 host calls one of these pairs, on Linux, macOS and Windows in turn.
EXPORT bool ModuleEntry(void *library) { return true; }
EXPORT bool ModuleExit(void) { return true; }
EXPORT bool bundleEntry(void *bundle) { return true; }
EXPORT bool bundleExit(void) { return true; }
EXPORT bool InitDll(void) { return true; }
EXPORT bool ExitDll(void) { return true; }
