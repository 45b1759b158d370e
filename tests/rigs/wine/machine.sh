# shellcheck shell=bash disable=SC2154 # $root and $work are the rig's.
# A Windows machine in the current folder: Wine with the stand-in drivers, and a PipeWire whose microphone hears the sink "room".

wait_for() {
    local tries
    for ((tries = 0; tries < 900; tries++)); do
        "$@" && return
        sleep 0.1
    done
    return 1
}

servers=()
serve() {
    "$@" >>servers.log 2>&1 &
    servers+=($!)
}

stop_machine() {
    wineserver --kill
    wineserver --wait
    kill "${servers[@]}"
    wait
    rm -rf "$work"
}

start_sound() {
    serve dbus-daemon --session --nofork --address="$DBUS_SESSION_BUS_ADDRESS"
    serve pipewire
    wait_for test -S "$XDG_RUNTIME_DIR/pipewire-0" || return
    serve wireplumber
    serve pipewire-pulse
    # Small quanta glitch on a busy machine.
    wait_for pactl load-module module-null-sink sink_name=room rate=48000 &>/dev/null &&
        pw-metadata -n settings 0 clock.force-quantum 512 >/dev/null &&
        pactl load-module module-remap-source master=room.monitor source_name=microphone >/dev/null &&
        wait_for pactl set-default-source microphone &>/dev/null &&
        wait_for pactl set-default-sink room &>/dev/null
}

set_registry() { wine reg add "$@" /f >>servers.log 2>&1; }

register_class() {
    set_registry "HKCR\\CLSID\\$1\\InprocServer32" /ve /d "Z:${work//\//\\}\\$2" &&
        set_registry "HKCR\\CLSID\\$1\\InprocServer32" /v ThreadingModel /d "$3"
}

start_windows() {
    local source=$root/tests/rigs/wine compile=(x86_64-w64-mingw32-g++-win32 -std=c++17 -O1 -Wall -Werror -static) driver
    local asio='{7f3c1e52-9a41-4d6b-8e20-51c7a90d3364}'
    for driver in asio wasapi midi; do
        "${compile[@]}" -shared "$source/$driver.cpp" -o $driver.dll -lole32 -lwinmm || return
    done
    "${compile[@]}" "$source/close_console.cpp" -o close_console.exe || return
    mkdir "$WINEPREFIX" && wineserver --persistent && wineboot --init >>servers.log 2>&1 || return
    cp midi.dll "$WINEPREFIX/drive_c/windows/system32/winealsa.drv"
    set_registry 'HKCU\Software\Wine\Drivers' /v Audio /d pulse &&
        set_registry 'HKLM\Software\ASIO\Stand-in ASIO' /v CLSID /d "$asio" &&
        register_class "$asio" asio.dll Apartment &&
        set_registry 'HKCR\http\shell\open\command' /ve /d "cmd.exe /c echo %1 >Z:${work//\//\\}\\opened" || return
    wine reg delete 'HKCR\http\shell\open\ddeexec' /f >>servers.log 2>&1 || true
}

start_machine() {
    local process
    mkdir -m 700 home run
    export HOME=$work/home XDG_RUNTIME_DIR=$work/run DBUS_SESSION_BUS_ADDRESS=unix:path=$work/run/bus LC_ALL=C.UTF-8
    export WINEPREFIX=$work/windows WINEDEBUG=-all WINEDLLOVERRIDES='winealsa.drv=n;winemenubuilder.exe=;mshtml='
    export STAND_IN_LOG=driver.log STAND_IN_AUDIO=take.f32 STAND_IN_SPEAKER=speaker.f32 STAND_IN_GONE=gone
    export STAND_IN_PORTS='USB Keys;loopMIDI Port;' STAND_IN_PEDALS_GONE=pedals-gone
    unset DISPLAY WAYLAND_DISPLAY PULSE_SERVER
    trap stop_machine EXIT
    { start_sound && start_windows; } || { cat servers.log; return 1; }
    # Wine grants no real-time priority, and a busy machine would starve the runs. Wine's server is started afresh to inherit it.
    wineserver --kill
    wineserver --wait
    for process in $$ "${servers[@]}"; do
        chrt --all-tasks --rr --pid 1 "$process" 2>/dev/null
    done
    wineserver --persistent && wineboot >>servers.log 2>&1
}

# From here on Wine's own WASAPI is gone, and the MIDI ports with it.
use_stand_in_wasapi() { register_class '{bcde0395-e52f-467c-8e3d-c4579291692e}' wasapi.dll Both; }
