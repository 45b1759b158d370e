// Linked into the native program for Linux on x64. Before the .NET runtime can start, it becomes a build that lies beside it:
// the one for any x64 on a processor without AVX2, where the runtime would abort, and the quicker one for AVX-512 where that suits.
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "../Shared/processor.h"

#define BASELINE_FILE "rtpitch-any-x64"
#define WIDE_FILE "rtpitch-avx512"

// x86-64-v4, on a processor that also has VBMI2: the earlier ones slow their clock for wide vectors.
static int has_quick_avx512(void)
{
    enum { ebx = 1, ecx = 2, vbmi2 = 1 << 6, masks_and_zmm = 0xE0 };
    const unsigned f = 1u << 16, dq = 1u << 17, cd = 1u << 28, bw = 1u << 30, vl = 1u << 31;
    return has_all(7, ebx, f | dq | cd | bw | vl) && has_all(7, ecx, vbmi2) && (saved_registers() & masks_and_zmm) == masks_and_zmm;
}

// Returns only if that file cannot be run.
static void become(const char *name, char **arguments)
{
    char path[PATH_MAX + NAME_MAX + 1] = "";
    if (readlink("/proc/self/exe", path, PATH_MAX) > 0) {
        strcpy(strrchr(path, '/') + 1, name);
        execv(path, arguments);
    }
}

__attribute__((constructor(101))) static void hand_over(int count, char **arguments)
{
    (void)count;
    if (!has_x86_64_v3()) {
        become(BASELINE_FILE, arguments);
        fputs("rtpitch: this processor has no AVX2, and needs the file " BASELINE_FILE " in the same folder as rtpitch\n", stderr);
        _exit(1);
    }

    if (has_quick_avx512()) {
        become(WIDE_FILE, arguments);
    }
}
