#!/bin/bash
# A recording on the installed PipeWire and on 1.x; then, on 1.x, the PipeWire tests and all that the JACK rig does.
set -u
# shellcheck source=tests/rigs/lib/servers.sh
source tests/rigs/lib/servers.sh

# Debian 12 has 1.x among its backports. They are unpacked, with package lists of their own, so that the system stays as it is.
unpack_backport() {
    local options=(-qq -o Dir::Etc::SourceList="$work/backports.list" -o Dir::Etc::SourceParts=- -o Dir::State::Lists="$work/lists"
        -o Dir::Cache="$work/cache" -o APT::Sandbox::User="$(id -un)")
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] http://deb.debian.org/debian bookworm-backports main" >backports.list
    mkdir -p lists/partial cache
    install_packages liblua5.4-0 && apt-get "${options[@]}" update || return
    apt-get "${options[@]}" -t bookworm-backports download pipewire pipewire-{bin,jack,alsa} libpipewire-0.3-{0,modules} \
        libspa-0.2-modules wireplumber libwireplumber-0.5-0 || return
    for package in ./*.deb; do
        dpkg -x "$package" backport || return
    done
    export RTPITCH_PIPEWIRE_ROOT=$work/backport
    version=$(dpkg-deb -f pipewire_*.deb Version)
}

version=$(dpkg-query -W -f '${Version}' pipewire)
if [[ $version == 0.* ]]; then
    check "the take gives its notes on $version" hears_the_take pipewire
    unpack_backport || exit 1
fi
check "the take gives its notes on $version" hears_the_take pipewire
check "the PipeWire tests pass on $version" bin/RealtimePitch.Cli.Tests -noLogo -noColor -failSkips -class '*.PipeWireTests'
check "no note is stuck or unaccounted for on $version" survives_restarts pipewire
check "a late synth keeps no note on $version" survives_a_late_synth pipewire
check "the buffer can be changed a hundred times on $version" survives_buffers pipewire
finish
