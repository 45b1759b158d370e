#!/bin/bash
# A recording played live on JACK; then a late synth, changes of buffer, and ten minutes of MPE with two restarts of the server.
set -u
# shellcheck source=tests/rigs/lib/servers.sh
source tests/rigs/lib/servers.sh
check "the take gives its notes" hears_the_take jack
check "no note is stuck or unaccounted for" survives_restarts jack
check "a late synth keeps no note" survives_a_late_synth jack
check "the buffer can be changed a hundred times" survives_buffers jack
finish
