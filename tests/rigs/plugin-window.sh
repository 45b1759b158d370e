#!/bin/bash
# The plugins' editor on X11: real clicks and keys, 200 openings, and four windows for RTPITCH_MINUTES (1) with no collection.
set -u
# shellcheck source=tests/rigs/lib/editor.sh
source tests/rigs/lib/editor.sh
# shellcheck source=tests/rigs/lib/plugins.sh
source tests/rigs/lib/plugins.sh
install_packages xvfb xdotool libx11-dev || exit 1
get_plugins -p:Baseline=false
build_program window window -lX11 && sox take.wav -r 44100 audio.f32 && start_screen || exit 1
trap 'kill $screen; rm -rf "$work"' EXIT
host=(./window)

for format in vst3 clap lv2; do
    check "the $format obeys the hand" obeys_the_hand $format "$(library_of $format)"
    check "it opens and closes 200 times" ./window reopen audio.f32 $format "$(library_of $format)"
done
check "four windows save twenty takes" stays_quiet "${RTPITCH_MINUTES:-1}" "$(library_of clap)"
finish
