#!/bin/bash
# The CLAP in Qtractor: its scanner, and a recording's notes out of a track.
set -u
# shellcheck source=tests/rigs/lib/plugins.sh
source tests/rigs/lib/plugins.sh
install_packages qtractor qt6-qpa-plugins libasound2-dev jackd2 || exit 1
get_plugins -p:Baseline=false

is_scanned() {
    echo "CLAP:$work/plugins/rtpitch.clap" | /usr/lib/*/qtractor/qtractor_plugin_scan | grep '^CLAP|RealtimePitch|2:2|1:1|[0-9:]*|GUI'
}

check "the scanner finds stereo audio, a note output and an editor" is_scanned
check "a track sends transcribe's notes" run_tests QtractorTests
finish
