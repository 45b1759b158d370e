// host play AUDIO FORMAT LIBRARY          prints the frame, key and velocity of each note-on
// host reload AUDIO [FORMAT LIBRARY]...   loads all the libraries, plays two instances of each and unloads them, 100 times
// host crowd AUDIO FORMAT LIBRARY         times one instance in real time, alone and while 20 others come and go
// AUDIO is raw mono floats at RATE_HZ. The exit status is 3 if a library offers no plugin.
#define _GNU_SOURCE
#include "host.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { ROUNDS = 100, CROWD = 20, MOST_LIBRARIES = 3 };

static int block_now, first_key;

static void print_note(int frame, int key, int velocity) { printf("%d %d %d\n", block_now * BLOCK + frame, key, velocity); }

static void remember_note(int frame, int key, int velocity) { first_key = first_key ? first_key : key; }

static void play(const Format *format, void *library) {
    void *instance = add(format, library);
    for (block_now = 0; block_now < blocks; block_now++) {
        process(format, instance, block_now, print_note);
    }

    format->remove(instance);
}

static void reload(int count, char **pairs) {
    int first_signature = 0;
    for (int round = 0; round < ROUNDS; round++) {
        void *libraries[MOST_LIBRARIES], *instances[2 * MOST_LIBRARIES];
        for (int i = 0; i < 2 * count; i++) {
            libraries[i / 2] = i % 2 ? libraries[i / 2] : dlopen(pairs[i + 1], RTLD_NOW | RTLD_GLOBAL);
            instances[i] = add(format_named(pairs[i / 2 * 2]), libraries[i / 2]);
        }

        for (int i = 0; i < 2 * count; i++) {
            int block = first_key = 0;
            while (!first_key && block < blocks) {
                process(format_named(pairs[i / 2 * 2]), instances[i], block++, remember_note);
            }

            int signature = 128 * block + first_key;
            first_signature = first_signature ? first_signature : signature;
            require(first_key && signature == first_signature, "the same first note from every instance");
        }

        for (int i = 0; i < 2 * count; i++) {
            format_named(pairs[i / 2 * 2])->remove(instances[i]);
            if (i % 2) {
                require_no_collection(libraries[i / 2]);
                dlclose(libraries[i / 2]);
            }
        }
    }

    printf("%d rounds of %d instances in %d formats\n", ROUNDS, 2 * count, count);
}

#ifndef _WIN32
static struct {
    const Format *format;
    void *instance;
    atomic_int phase;
} player;

enum { STARTING, ALONE, CROWDED, DONE };

static double now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static void sleep_ms(double ms) { nanosleep(&(struct timespec){(time_t)(ms / 1e3), (long)(ms * 1e6) % 1000000000}, NULL); }

static void *keep_playing(void *unused) {
    int is_realtime = !pthread_setschedparam(pthread_self(), SCHED_FIFO, &(struct sched_param){.sched_priority = 20});
    double worst_ms[DONE] = {0};
    int calls[DONE] = {0};
    for (int block = 0, phase; (phase = player.phase) != DONE; block++) {
        double start_ms = now_ms();
        process(player.format, player.instance, block, remember_note);
        double took_ms = now_ms() - start_ms;
        worst_ms[phase] = took_ms > worst_ms[phase] ? took_ms : worst_ms[phase];
        calls[phase]++;
        atomic_compare_exchange_strong(&player.phase, &(int){STARTING}, ALONE);
        sleep_ms(1e3 * BLOCK / RATE_HZ);
    }

    printf("%s, %s priority: the first call took %.2f ms; the worst of %d alone, %.2f ms; the worst of %d in the crowd, %.2f ms\n",
           player.format->name, is_realtime ? "real-time" : "ordinary", worst_ms[STARTING], calls[ALONE], worst_ms[ALONE],
           calls[CROWDED], worst_ms[CROWDED]);
    return NULL;
}

static void crowd(const Format *format, void *library) {
    pthread_t thread;
    void *others[CROWD];
    player.format = format;
    player.instance = add(format, library);
    pthread_create(&thread, NULL, keep_playing, NULL);
    sleep_ms(2000);
    player.phase = CROWDED;
    for (int i = 0; i < 2 * CROWD; i++) {
        if (i < CROWD) {
            others[i] = add(format, library);
        } else {
            format->remove(others[i - CROWD]);
        }

        format->save(player.instance);
        sleep_ms(40);
    }

    player.phase = DONE;
    pthread_join(thread, NULL);
    format->remove(player.instance);
    require(first_key, "notes");
    require_no_collection(library);
}
#endif

int main(int count, char **arguments) {
    require(count >= 5 && count <= 3 + 2 * MOST_LIBRARIES, "the arguments");
    read_audio(arguments[2]);
    if (!strcmp(arguments[1], "reload")) {
        reload((count - 3) / 2, arguments + 3);
#ifndef _WIN32
    } else if (!strcmp(arguments[1], "crowd")) {
        crowd(format_named(arguments[3]), dlopen(arguments[4], RTLD_NOW));
#endif
    } else {
        play(format_named(arguments[3]), dlopen(arguments[4], RTLD_NOW));
    }

    return 0;
}
