#!/bin/sh
# Listens as it did the last time, and opens the monitor. Close the terminal's window to stop.
self=$(readlink -f "$0")

# A file manager starts this without a terminal, where nothing would show an error or stop the program.
if [ ! -t 2 ] && [ -n "$DISPLAY$WAYLAND_DISPLAY" ] && [ -z "$RTPITCH_OWN_WINDOW" ]; then
    export RTPITCH_OWN_WINDOW=1
    for terminal in xdg-terminal-exec 'x-terminal-emulator -e' 'ptyxis --' 'gnome-terminal --' 'konsole -e' 'xfce4-terminal -x' 'xterm -e'; do
        # shellcheck disable=SC2086 # A program and its option.
        command -v "${terminal% *}" >/dev/null && exec $terminal "$self" "$@"
    done
fi

"$(dirname "$self")/rtpitch" live --resume --monitor --open "$@" && exit
status=$?
if [ -t 0 ]; then
    printf 'Press Enter to close. ' >&2
    read -r _
fi
exit $status
