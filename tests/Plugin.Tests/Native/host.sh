# shellcheck shell=bash disable=SC2154 # $root is the caller's.
# For scripts that play the published plugins in the host of this folder. They work in the current folder.

# build_program MAIN FILE [COMPILER OPTION…]: MAIN is host, or window for the host that opens the editor.
build_program() {
    mkdir -p headers && ln -sfn /usr/include/lv2 headers/lv2
    clang -O1 -Wall -Werror -fms-extensions -Wno-microsoft-anon-tag -isystem headers -isystem /usr/share/dpf/distrho/src \
        "$root"/tests/Plugin.Tests/Native/{"$1",playing,lv2,clap,vst3}.c -o "${@:2}"
}

build_host() { build_program host "$@"; }

# library_of FORMAT: its library under the folder "plugins".
library_of() { find "plugins/rtpitch.$1" -type f ! -name '*.ttl' ! -name '*.bin'; }

# expect_notes RTPITCH RECORDING: writes audio.f32 for the host, and in expected.notes what `transcribe` sends for it.
expect_notes() {
    sox "$2" -r 44100 -c 1 -e float audio.wav pad 0 0.5 && sox audio.wav audio.f32 &&
        "$1" transcribe audio.wav --notes expected.csv 2>/dev/null &&
        awk -F, 'NR > 1 { print $8, $3, $5 }' expected.csv | sort >expected.notes && [[ -s expected.notes ]]
}

# plays_the_notes FORMAT HOST…: whether each note-on has the time, key and velocity of expected.notes.
# Velocities may be $velocity_slack apart, for a build whose arithmetic rounds otherwise than this machine's.
plays_the_notes() {
    "${@:2}" play audio.f32 "$1" "$(library_of "$1")" >played </dev/null &&
        awk '{ printf "%.4f %d %d\n", ($1 + 1) / 44100, $2, $3 }' played | sort | paste -d ' ' expected.notes - |
        awk -v slack="${velocity_slack:-0}" 'NF != 6 || $1 != $4 || $2 != $5 || ($3 - $6) ^ 2 > slack ^ 2 { print; differs = 1 }
                                             END { exit differs }' &&
        echo "        $1: $(wc -l <played) notes"
}

# reloads HOST…: a hundred times, with all three formats in one process.
reloads() { "$@" reload audio.f32 lv2 "$(library_of lv2)" clap "$(library_of clap)" vst3 "$(library_of vst3)" </dev/null; }
