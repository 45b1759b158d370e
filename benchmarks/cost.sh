#!/usr/bin/env bash
# Whole-process cost of rtpitch beside aubionotes, on five minutes made by joining and repeating the given recordings.
# Needs sox, aubio-tools and GNU time. The programs run in turn; each figure is the median of five runs.
set -euo pipefail
[ $# -ge 2 ] || { echo "usage: $0 RTPITCH RECORDING..." >&2; exit 2; }
export LC_ALL=C
rtpitch=$1
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
sox "$@" -c 1 -b 16 "$work/five.wav" repeat - trim 0 300
sox "$work/five.wav" "$work/fifty.wav" repeat 9

measure() { env time -f '%U %S %M' -a -o "$work/$1" "${@:2}" >/dev/null 2>"$work/log" || { cat "$work/log" >&2; exit 1; }; }
median() { sort -n | awk '{ value[NR] = $1 } END { print value[int((NR + 1) / 2)] }'; }
cpu_seconds() { awk '{ print $1 + $2 }' "$work/$1" | median; }
megabytes() { awk '{ printf "%.0f\n", $3 * 1024 / 1e6 }' "$work/$1" | median; }
row() {
    awk -v title="$1" -v own="$(cpu_seconds "$2")" -v peer="$(cpu_seconds aubio)" -v memory="$(megabytes "$2")" \
        'BEGIN { printf "| `%s` | %.2f | %.2f | %s |\n", title, own, own / peer, memory }'
}

# From starting the process to its message that the engine is warm and audio flows.
ready_ms() {
    local start
    start=$(date +%s%N)
    "$rtpitch" live --input - --rate 48000 --no-port 2>&1 </dev/null | {
        grep -m 1 -q Listening
        echo $((($(date +%s%N) - start) / 1000000))
        cat >/dev/null
    }
}

for _ in 1 2 3 4 5; do
    measure aubio aubionotes -i "$work/five.wav"
    measure default "$rtpitch" transcribe "$work/five.wav" -o "$work/out.mid"
    measure quartet "$rtpitch" transcribe "$work/five.wav" -o "$work/out.mid" --preset ensemble --voices 4
    ready_ms >>"$work/ready"
done
measure long "$rtpitch" transcribe "$work/fifty.wav" -o "$work/out.mid" --preset ensemble --voices 4

echo "| $(soxi -D "$work/five.wav" | cut -d. -f1) s at $(soxi -r "$work/five.wav") Hz | CPU s | times aubio's | peak MB |"
echo "|---|---|---|---|"
row "aubionotes -i" aubio
row "rtpitch transcribe" default
row "rtpitch transcribe --preset ensemble --voices 4" quartet
echo "| the same on a file ten times as long | $(cpu_seconds long) | | $(megabytes long) |"
echo
echo "Ready to play after: $(median <"$work/ready") ms"
