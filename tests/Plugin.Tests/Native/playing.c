#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"

enum { MOST_BLOCKS = 60 * RATE_HZ / BLOCK };

static float audio[MOST_BLOCKS][BLOCK];
int blocks;

void read_audio(const char *path) {
    FILE *file = fopen(path, "rb");
    require(file && (blocks = (int)fread(audio, sizeof *audio, MOST_BLOCKS, file)), "the audio");
}

void require(int condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "failed: %s\n", what);
        exit(1);
    }
}

void *find_symbol(void *library, const char *name) {
    void *symbol = library ? dlsym(library, name) : NULL;
    require(!!symbol, name);
    return symbol;
}

const Format *format_named(const char *name) {
    return !strcmp(name, "lv2") ? &lv2_format : !strcmp(name, "clap") ? &clap_format : &vst3_format;
}

void *add(const Format *format, void *library) {
    void *instance = format->add(library);
    if (!instance) {
        exit(3);
    }

    return instance;
}

void require_no_collection(void *library) {
    require(((int (*)(void))find_symbol(library, "rtpitch_collections"))() == 0, "no garbage collection");
}

void process(const Format *format, void *instance, int block, Listener listener) {
    float passed[BLOCK];
    memcpy(passed, audio[block % blocks], sizeof passed);
    format->process(instance, passed, listener);
    require(!memcmp(passed, audio[block % blocks], sizeof passed), "the audio passes");
}
