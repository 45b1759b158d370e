#!/bin/sh
# Listens as it did the last time, and opens the monitor. Close this window to stop.
exec "$(dirname "$0")/rtpitch" live --resume --monitor --open "$@"
