// Linked into the build for AVX-512, so that ps, pidof and killall know the process by the name that the user started.
#include <sys/prctl.h>

__attribute__((constructor(101))) static void keep_name(void)
{
    prctl(PR_SET_NAME, "rtpitch");
}
