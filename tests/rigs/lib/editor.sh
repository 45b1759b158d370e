# shellcheck shell=bash
# For the rigs that work the plugins' editor with a real pointer and keyboard, in the host of tests/Plugin.Tests/Native/window.c.
# They work in a folder that has audio.f32, and set the array $host to that host's command. Places are in a window of 900 by 620.
# shellcheck disable=SC2154,SC2034 # $host and $screen are the caller's.

await() {
    for _ in {1..600}; do
        "$@" && return
        sleep 0.2
    done
    return 1
}

# Starts an X server, whose process is $screen.
start_screen() {
    Xvfb -displayfd 3 -screen 0 1800x1240x24 -nolisten tcp -noreset 3>display &>/dev/null &
    screen=$!
    await test -s display && DISPLAY=:$(<display) && export DISPLAY
}

# show_editors [FORMAT LIBRARY]…: until close_editors. What the host prints goes to the file "shown", and takes go under "home".
show_editors() {
    mkdir -p home && : >shown
    HOME=$PWD/home XDG_CONFIG_HOME='' "${host[@]}" show audio.f32 86400 "$@" >shown </dev/null &
    showing=$!
    await grep -q '^open' shown
}

close_editors() { touch stop && wait $showing && grep -a 'core\|allocated\|collection' shown | sed 's/^/        /'; }

count_takes() { find . -name 'take-*.mid' | wc -l; }

has_takes() { (($(count_takes) >= $1)); }

# save_take WINDOW: presses Save in the first to fourth window, counted from 0.
save_take() {
    local before
    before=$(count_takes)
    xdotool mousemove $(($1 % 2 * 900 + 764)) $(($1 / 2 * 620 + 457)) click 1 && await has_takes $((before + 1))
}

has_shown() { [[ $(tr -d '\r' <shown | uniq | tr '\n' ' ') =~ $1 ]]; }

# obeys_the_hand FORMAT LIBRARY: a drag and a typed value are a gesture each, another key is the host's, and a take is saved.
obeys_the_hand() {
    show_editors "$@" &&
        xdotool mousemove 300 571 mousedown 1 sleep 0.5 mousemove 330 571 sleep 0.5 mouseup 1 && await has_shown 'end' &&
        xdotool key space && await has_shown 'key' &&
        xdotool mousemove 650 571 click 1 sleep 2 key minus 1 2 Return sleep 1 &&
        await has_shown '^open begin (1|3) change (1|3) end (1|3) key begin (6|9) change (6|9) end (6|9) $' &&
        save_take 0
    local status=$?
    close_editors && ((status == 0))
}

# drops_the_take LIBRARY: from the first window onto the second, for a host whose windows take files.
drops_the_take() {
    show_editors vst3 "$1" clap "$1" && sleep 5 &&
        xdotool mousemove 640 457 mousedown 1 sleep 1 mousemove 700 400 sleep 3 &&
        xdotool mousemove 1200 300 sleep 1 mousemove 1210 300 sleep 1 mouseup 1 &&
        await has_shown 'dropped .*take-.*mid'
    local status=$?
    close_editors && ((status == 0))
}

# stays_quiet MINUTES LIBRARY: four windows of one library, and so on one heap, save twenty takes with no collection.
stays_quiet() {
    local take status=0
    show_editors vst3 "$2" clap "$2" lv2 "$2" clap "$2" || return
    for take in {0..19}; do
        sleep $((3 * $1))
        save_take $((take % 4)) || status=1
    done
    close_editors && ((status == 0))
}
