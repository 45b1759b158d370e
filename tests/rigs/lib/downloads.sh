# shellcheck shell=bash
# For the rigs that try a download as a user gets it. They then work in a scratch folder, and end with `finish`.
# shellcheck source=tests/rigs/lib/common.sh
source tests/rigs/lib/common.sh
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
failures=0

# check DESCRIPTION COMMAND…    Only where the description fits the regular expression in RTPITCH_CHECKS, if that is set.
check() {
    [[ $1 =~ ${RTPITCH_CHECKS:-.} ]] || return 0
    if "${@:2}"; then echo "ok      $1"; else echo "FAILED  $1"; failures=$((failures + 1)); fi
}

finish() { exit $((failures > 0)); }

# Builds a system's download, unless RTPITCH_REUSE_BUILDS is set, and unpacks it as the folder $work/SYSTEM.
unpack_download() {
    [[ -n ${RTPITCH_REUSE_BUILDS-} ]] || "$root/packaging/archive.sh" --no-plugins "$1" || exit 1
    local archive
    archive=$(echo "$root/artifacts/downloads/rtpitch-$(dotnet msbuild "$root/src/Cli" -getProperty:Version)-$1".*)
    if [[ $archive == *.zip ]]; then unzip -q "$archive" -d "$work"; else tar -xf "$archive" -C "$work"; fi
    mv "$work"/rtpitch-*-"$1" "$work/$1" || exit 1
}

# Writes take.wav at 48 kHz, and the same in every format that needs nothing installed. It is a real guitar where the corpus lies
# beside the checkout or RTPITCH_RECORDING names a file, and otherwise a synthetic one.
make_takes() {
    local recording=${RTPITCH_RECORDING:-$root/../shared/corpus/eval/electric/AR_Lick3_KN.flac} format
    if [[ -f $recording ]]; then
        echo "The recording is $(basename "$recording")."
        sox -V1 "$recording" -r 48000 -c 1 -b 16 take.wav trim 0 7
    else
        echo "There is no real recording; the notes are synthetic."
        for note in E3 G3 A3 C4 B3 D4 E4 G4 A4 C5; do
            sox -n -r 48000 -t f32 - synth 0.5 pluck $note gain -9 fade 0 0 0.05 pad 0.1
        done | sox -t f32 -r 48000 -c 1 - -b 16 take.wav
    fi
    for format in flac mp3 ogg opus; do
        ffmpeg -v error -i take.wav take.$format
    done
}

keys_in_events() { sed -n 's/.*"type":"on".*"key":\([0-9]*\).*/\1/p' "$1"; }

# Whether two lists of keys, a line each, agree in order on at least nine in ten of the longer, which has at least five.
mostly_same_keys() {
    local expected got shared
    expected=$(wc -l <"$1") got=$(wc -l <"$2")
    shared=$(diff --minimal --old-line-format= --new-line-format= "$1" "$2" | wc -l)
    echo "        $shared of $expected notes, and $((got - shared)) others"
    ((expected >= 5 && 10 * shared >= 9 * (expected > got ? expected : got)))
}

# Whether the command that follows transcribes each format, with neither libsndfile nor ffmpeg, to the keys in expected.keys.
opens_every_format() {
    local format
    mkdir -p nothing && touch nothing/libsndfile.so.1
    for format in flac mp3 ogg opus; do
        PATH=$work/nothing LD_LIBRARY_PATH=$work/nothing "$@" transcribe --preset guitar take.$format --events $format.events &>errors
        keys_in_events $format.events >$format.keys
        mostly_same_keys expected.keys $format.keys || { cat errors; return 1; }
    done
}

# Writes expected.keys and expected.csv: the take as this machine's own build hears it.
transcribe_here() {
    [[ -n ${RTPITCH_REUSE_BUILDS-} ]] || dotnet build "$root/src/Cli" -c Release --verbosity quiet >build.log ||
        { cat build.log; exit 1; }
    "$root/artifacts/bin/Cli/release/rtpitch" transcribe --preset guitar take.wav --events expected.events --notes expected.csv
    keys_in_events expected.events >expected.keys
}
