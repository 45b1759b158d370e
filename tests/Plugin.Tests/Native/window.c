// window reopen AUDIO FORMAT LIBRARY                 opens and closes the editor 200 times while the audio plays
// window show AUDIO SECONDS [FORMAT LIBRARY]...      plays each in real time with its editor open, two to a row of the screen
// It prints the gestures, keys and files that reach the host, and at the end what the editors have cost.
#define _GNU_SOURCE
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "host.h"
#include "screen.h"

enum { OPENINGS = 200, MOST_EDITORS = 4, TICK_MS = 40, WIDTH = 900, HEIGHT = 620 };

static struct {
    const Format *format;
    void *library, *instance, *editor;
    uintptr_t window;
} players[MOST_EDITORS];

static int player_count;
static atomic_int is_over;

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

static void sleep_until(double seconds) {
    double left = seconds - seconds_on(CLOCK_MONOTONIC);
    if (left > 0) {
        nanosleep(&(struct timespec){(time_t)left, (long)((left - (time_t)left) * 1e9)}, NULL);
    }
}

static void ignore_note(int frame, int key, int velocity) {}

// Eight blocks at a time, as a host with a long buffer would.
static void *keep_playing(void *unused) {
    double start = seconds_on(CLOCK_MONOTONIC);
    for (int block = 0; !is_over; block++) {
        for (int i = 0; i < player_count; i++) {
            process(players[i].format, players[i].instance, block, ignore_note);
        }

        sleep_until(start + (double)(block / 8 * 8) * BLOCK / RATE_HZ);
    }

    return NULL;
}

static void tick(void) {
    pump_events();
    for (int i = 0; i < player_count; i++) {
        players[i].format->tick(players[i].editor);
    }
}

static long long allocated_bytes(void *library) { return ((int64_t(*)(void))find_symbol(library, "rtpitch_allocated_bytes"))(); }

static void reopen(void) {
    Usage early = {0};
    long long early_bytes = 0;
    for (int round = 1; round <= OPENINGS; round++) {
        players->editor = players->format->open(players->library, players->instance, players->window);
        require(count_children(players->window) == 1, "a window");
        tick();
        players->format->close(players->editor);
        require(count_children(players->window) == 0, "no window");
        if (round == OPENINGS / 10) {
            early = measure_usage(), early_bytes = allocated_bytes(players->library);
        }
    }

    // Garbage stays in memory, since nothing collects it.
    Usage late = measure_usage();
    long long garbage_kb = (allocated_bytes(players->library) - early_bytes) / 1024, grown_kb = late.kilobytes - early.kilobytes;
    printf("%s: %d openings; the last nine tenths added %ld handles and %lld KB, of which %lld KB are garbage\n", players->format->name,
           OPENINGS, late.handles - early.handles, grown_kb, garbage_kb);
    require(late.handles <= early.handles && grown_kb - garbage_kb < 4096, "no leak");
}

static void show(double seconds) {
    for (int i = 0; i < player_count; i++) {
        players[i].editor = players[i].format->open(players[i].library, players[i].instance, players[i].window);
    }

    puts("open");
    long ticks = 0;
    double start = seconds_on(CLOCK_MONOTONIC), start_busy = seconds_on(CLOCK_THREAD_CPUTIME_ID);
    for (double now; (now = seconds_on(CLOCK_MONOTONIC)) < start + seconds && remove("stop"); sleep_until(now + TICK_MS / 1e3)) {
        tick();
        ticks++;
    }

    seconds = seconds_on(CLOCK_MONOTONIC) - start;
    printf("%.0f s at %.1f frames a second; each window took %.2f %% of a core\n", seconds, ticks / seconds,
           100 * (seconds_on(CLOCK_THREAD_CPUTIME_ID) - start_busy) / seconds / player_count);
    for (int i = 0; i < player_count; i++) {
        players[i].format->close(players[i].editor);
        printf("%s: its library has allocated %lld KB\n", players[i].format->name, allocated_bytes(players[i].library) / 1024);
    }
}

int main(int count, char **arguments) {
    int first = count > 1 && !strcmp(arguments[1], "show") ? 4 : 3;
    player_count = (count - first) / 2;
    require(player_count >= 1 && player_count <= MOST_EDITORS, "the arguments");
    setvbuf(stdout, NULL, _IONBF, 0);
    read_audio(arguments[2]);
    for (int i = 0; i < player_count; i++) {
        players[i].format = format_named(arguments[first + 2 * i]);
        players[i].library = dlopen(arguments[first + 2 * i + 1], RTLD_NOW);
        players[i].instance = add(players[i].format, players[i].library);
        players[i].window = open_window(i % 2 * WIDTH, i / 2 * HEIGHT, WIDTH, HEIGHT);
    }

    pthread_t thread;
    pthread_create(&thread, NULL, keep_playing, NULL);
    first == 4 ? show(atof(arguments[3])) : reopen();
    is_over = 1;
    pthread_join(thread, NULL);
    for (int i = 0; i < player_count; i++) {
        players[i].format->remove(players[i].instance);
        require_no_collection(players[i].library);
    }

    puts("no collection");
    return 0;
}
