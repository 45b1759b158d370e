#!/bin/bash
# The Windows download under Wine: files, WASAPI on PipeWire, and stand-in drivers for ASIO, WinMM and the modes that Wine lacks.
# shellcheck disable=SC2317,SC2329 # The checks are called by name.
set -u
# shellcheck source=tests/rigs/lib/downloads.sh
source tests/rigs/lib/downloads.sh
install_packages wine wine64 g++-mingw-w64-x86-64-win32 pipewire pipewire-pulse wireplumber pulseaudio-utils dbus zip unzip sox ffmpeg \
    curl procps || exit 1
unpack_download win-x64
cd "$work" || exit 1
make_takes
transcribe_here
sox take.wav -t f32 take.f32
seconds=$(($(soxi -s take.wav) / 48000 + 2))
# shellcheck source=tests/rigs/wine/machine.sh
source "$root/tests/rigs/wine/machine.sh"
start_machine || exit 1

# Wine's services keep a pipe open, so output always goes to files.
rtpitch() {
    rm -f driver.log
    timeout 180 wine win-x64/rtpitch.exe "$@" >output 2>errors </dev/null
}

live() { rtpitch live --preset guitar --events live.events --stats stats.json "$@"; }
said() { grep -qF -- "$1" errors output || { cat errors; return 1; }; }
logged() { [[ $(grep -v '^midi' driver.log | paste -sd ';') == "$1" ]] || { grep -v '^midi' driver.log; return 1; }; }
allocated_nothing() { grep -qE '"hot_allocated_bytes": ?0\b' stats.json || { grep hot_allocated stats.json; return 1; }; }
heard_the_take() { keys_in_events live.events >live.keys && mostly_same_keys expected.keys live.keys && allocated_nothing; }

sent_the_take() {
    awk '$1 == "midi" && int($2 / 16) == 9 && $4 > 0 { print $3 }' driver.log >sent.keys
    mostly_same_keys expected.keys sent.keys && left_no_note_on
}

# With an argument, All Notes Off counts too: it is what ends a note whose note-off fell while the port was gone.
left_no_note_on() {
    awk -v may_silence=$# 'may_silence && $1 == "midi" && $2 == 176 && $3 == 123 { delete is_on }
         $1 == "midi" && int($2 / 32) == 4 { notes++; is_on[$2 % 16, $3] = $2 >= 144 && $4 > 0 }
         END { for (note in is_on) if (is_on[note]) exit 1; exit !notes }' driver.log
}

# The synth's output, transcribed in its turn, has at least the take's distinct keys in common with it.
sounded_the_take() {
    sox -t f32 -r 48000 -c 1 speaker.f32 speaker.wav
    "$root/artifacts/bin/Cli/release/rtpitch" transcribe --preset guitar speaker.wav --events speaker.events 2>/dev/null
    local missing
    missing=$(comm -23 <(sort -u expected.keys) <(keys_in_events speaker.events | sort -u) | wc -l)
    echo "        $missing of $(sort -u expected.keys | wc -l) keys are not heard"
    ((missing <= 1))
}

keeps_a_name() {
    cp take.flac 'Дуэт é 二重奏.flac'
    rtpitch transcribe 'Дуэт é 二重奏.flac' && said 'Дуэт é 二重奏.mid' && ! rtpitch transcribe 'нет.wav' && said 'нет.wav: no such file'
}

hears_pipewire() {
    rm -f errors
    live --duration $((seconds + 3)) &
    wait_for grep -qs Listening errors && sleep 1 && paplay --device=room take.wav
    wait $! && heard_the_take && sent_the_take && logged 'port opened loopMIDI Port;port closed loopMIDI Port'
}

refuses_to_guess() {
    ! STAND_IN_PORTS="$1" rtpitch live --duration 1 && said "$2"
}

hears_asio() {
    live --device asio --channel 2 --buffer 100 --duration "$seconds" --connect keys && heard_the_take && sent_the_take &&
        logged 'port opened USB Keys;asio started 128;port closed USB Keys;asio released'
}

survives_an_asio_reset() {
    STAND_IN_FAULT=2 live --device asio --channel 2 --duration "$seconds" && said 'is back' && left_no_note_on &&
        [[ $(grep ^asio driver.log | paste -sd ';') == 'asio started 256;asio released;asio started 256;asio released' ]]
}

explains_asio_refusals() {
    ! STAND_IN_UNPLUGGED=1 live --device asio && said 'No device is connected' &&
        ! live --device asio --channel 5 && said 'has no channel 5; it has 4' &&
        ! live --device asio --rate 44100 && said 'cannot run at 44100 Hz'
}

survives_a_lost_port() {
    rm -f driver.log
    live --device asio --channel 2 --duration "$seconds" &
    wait_for grep -qs '^midi 144' driver.log && touch gone && wait_for grep -qs 'port closed' driver.log
    rm -f gone
    wait $!
    [[ $(grep -c 'port opened' driver.log) == 2 ]] && left_no_note_on or-silenced
}

takes_windows_own_pair() {
    STAND_IN_PORTS='Default App Loopback (B);Default App Loopback (A);' live --device asio --duration 0.5 &&
        grep -qxF 'port opened Default App Loopback (A)' driver.log
}

held_keys() {
    awk '$1 == "midi" && int($2 / 32) == 4 { on[$3] = $2 >= 144 } END { for (key in on) held += on[key]; print held + 0 }' driver.log
}

holds() { [[ -f driver.log ]] && test "$(held_keys)" "$@"; }

sustains_until_unplugged() {
    rm -f driver.log errors
    live --device asio --channel 2 --control pedals --duration $((seconds + 6)) &
    wait_for grep -qs 'taking pedals' errors && sleep "$seconds" && holds -ge 3 && touch pedals-gone && wait_for holds -eq 0 &&
        rm pedals-gone && wait_for grep -qs 'pedalboard USB Pedals is back' errors
    local status=$?
    rm -f pedals-gone
    wait $! && ((status == 0)) && said 'pedalboard USB Pedals is gone'
}

page_answers() { curl --silent --fail --noproxy '*' --max-time 5 --output /dev/null "$1"; }

# This rig's processes whose command line ends so.
processes() {
    local process
    for process in $(pgrep -f -- "$1\s*$"); do
        [[ $(readlink "/proc/$process/cwd") != "$work"* ]] || echo "$process"
    done
}

no_child_is_left() { [[ -z $(processes --serve-monitor) ]]; }

outlives_its_page_but_not_the_reverse() {
    rm -f errors
    live --device asio --channel 2 --monitor 0 --duration 170 &
    local address first
    wait_for grep -qs Listening errors && address=$(sed -n 's/^Monitor: \(\S*\).*/\1/p' errors) && wait_for page_answers "$address" &&
        first=$(processes --serve-monitor) && kill -9 "$first" && wait_for page_answers "${address}recent.mid" &&
        [[ $(processes --serve-monitor) != "$first" ]]
    local status=$?
    processes 'rtpitch.exe live .*--duration 170' | xargs -r kill -9
    wait $!
    ((status == 0)) && wait_for no_child_is_left
}

finishes_when_closed() {
    sox -n -r 48000 -t f32 held.f32 synth 60 saw A3 gain -12 lowpass 2000
    rm -f driver.log closing
    STAND_IN_AUDIO=held.f32 timeout 180 wine close_console.exe closing \
        'win-x64/rtpitch.exe live --device asio --channel 2 -o closed.mid --record closed.wav' >output 2>errors </dev/null &
    wait_for grep -qs '^midi 144' driver.log && sleep 0.5
    touch closing
    wait $! && left_no_note_on && grep -qa MTrk closed.mid && (($(soxi -s closed.wav) > 24000))
}

sounds_on_asio() {
    live --device asio --channel 2 --synth --no-port --duration "$seconds" && logged 'asio started 256;asio released' &&
        allocated_nothing && sounded_the_take
}

launches() {
    # The rig has no browser: the address is handed to a program that only notes it.
    rm -f driver.log
    timeout 180 wine cmd /c 'win-x64\RealtimePitch.cmd' --duration 2 >output 2>errors </dev/null &&
        said 'http://127.0.0.1' && said Listening && wait_for grep -qs 'http://127.0.0.1' opened
}

# wasapi_mode MODERN|OLD 'WHAT THE DRIVER LOGS' ARGUMENT…
wasapi_mode() {
    STAND_IN_WASAPI=$1 live --channel 2 --no-port --duration "$seconds" "${@:3}" && logged "$2" && heard_the_take
}

sounds_on_wasapi() {
    STAND_IN_WASAPI=$1 live --channel 2 --synth --no-port --duration "$seconds" "${@:3}" && grep -qx "$2" driver.log &&
        allocated_nothing && sounded_the_take
}

survives_unplugging() {
    STAND_IN_FAULT=1 live --channel 2 --no-port --duration 5 && said 'is back' &&
        logged 'wasapi input low-latency 144 raw;wasapi input low-latency 144 raw'
}

lists_both_systems() { rtpitch devices && said 'Entrée (Stand-in Audio) (WASAPI), 4 channels' && said 'Stand-in ASIO (ASIO)'; }

prefers_wasapi() { live --device stand-in --no-port --duration 0.5 && logged 'wasapi input low-latency 144 raw'; }

check "every format opens" opens_every_format /usr/bin/env PATH="$PATH" wine win-x64/rtpitch.exe
check "redirected messages keep a name's letters" keeps_a_name
check "Wine's WASAPI hears the take, and the only loopback port gets its notes" hears_pipewire
check "with no loopback port it says what to do" refuses_to_guess 'USB Keys;' 'create a loopback port'
check "with two it asks which" refuses_to_guess 'loopMIDI Port;loopMIDI Port 1;' 'choose one with --connect'
check "with only Windows 11's own pair it takes (A)" takes_windows_own_pair
check "ASIO hears the take, with the nearest buffer" hears_asio
check "ASIO is reopened when it asks for a reset" survives_an_asio_reset
check "ASIO's refusals are explained" explains_asio_refusals
check "an unplugged MIDI port is reopened" survives_a_lost_port
check "a pedalboard sustains, is released when unplugged, and is found again" sustains_until_unplugged
check "the monitor's process is started again when killed, and ends with a killed player" outlives_its_page_but_not_the_reverse
check "closing the console releases the note and finishes the files" finishes_when_closed
check "the synth sounds on the ASIO driver that is listening" sounds_on_asio
check "the launcher listens and opens the monitor" launches
use_stand_in_wasapi
check "WASAPI and ASIO inputs are listed" lists_both_systems
check "a name that fits both means WASAPI" prefers_wasapi
check "WASAPI is raw and of low latency" wasapi_mode modern 'wasapi input low-latency 144 raw'
check "an old driver gets the extensible format" wasapi_mode old 'wasapi input shared 480'
check "a small buffer takes an old driver exclusively" wasapi_mode old 'wasapi input exclusive 160' --buffer 150
check "an unplugged microphone is reopened" survives_unplugging
check "the synth sounds on shared WASAPI" sounds_on_wasapi modern 'wasapi output low-latency 480' --buffer 480
check "the synth sounds on exclusive WASAPI" sounds_on_wasapi old 'wasapi output exclusive 320' --buffer 320
finish
