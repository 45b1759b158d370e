#!/bin/bash
# The Windows plugins under Wine, linked here with MinGW in place of Microsoft's tools.
set -u
# shellcheck source=tests/rigs/lib/editor.sh
source tests/rigs/lib/editor.sh
# shellcheck source=tests/rigs/lib/plugins.sh
source tests/rigs/lib/plugins.sh
install_packages wine wine64 gcc-mingw-w64-x86-64-win32 lld xvfb xdotool || exit 1
velocity_slack=1
dotnet publish "$root/src/Plugin" -c Release -r win-x64 -o plugins --verbosity quiet -p:Format=all -p:DisableUnsupportedError=true \
    -p:IlcUseEnvironmentalTools=true -p:CppLinker="$root/tests/rigs/plugin/link-windows.sh" -p:TargetTriple=x86_64-w64-mingw32 || exit 1
for_windows=(--target=x86_64-w64-mingw32 -fuse-ld=lld -L"$(dirname "$(x86_64-w64-mingw32-gcc-win32 -print-libgcc-file-name)")")
build_host host.exe "${for_windows[@]}" && build_program window window.exe "${for_windows[@]}" -static -l{pthread,ole32,uuid,psapi} &&
    expect_notes "$rtpitch" take.wav && start_screen || exit 1

export WINEPREFIX=$work/windows WINEDEBUG=-all WINEDLLOVERRIDES='winemenubuilder.exe=;mscoree=;mshtml='
unset WAYLAND_DISPLAY
host=(wine window.exe)
trap 'wineserver --kill --wait; kill $screen; rm -rf "$work"' EXIT
# Wine's services would keep a pipe open.
mkdir "$WINEPREFIX" home && wineserver --persistent && HOME=$work/home wineboot --init &>wine.log || exit 1

check "the VST3 is where Windows hosts look" test -f plugins/rtpitch.vst3/Contents/x86_64-win/rtpitch.vst3
check "the LV2 names its DLL" grep -q '<RealtimePitch.Plugin.dll>' plugins/rtpitch.lv2/manifest.ttl
for format in vst3 clap lv2; do
    check "the $format gives transcribe's notes" plays_the_notes $format wine host.exe
    check "its editor obeys the hand" obeys_the_hand $format "$(library_of $format)"
    check "it opens and closes 200 times" wine window.exe reopen audio.f32 $format "$(library_of $format)"
done
check "a take is dragged to the host" drops_the_take "$(library_of clap)"
# The CLAP is this build from here on.
cp plugins/rtpitch-any-x64.bin plugins/rtpitch.clap
check "the build for any x64 gives them too" plays_the_notes clap wine host.exe
# Each of the 600 instances listens until its first note, so that should come soon.
sox -n -r 44100 -c 1 audio.f32 synth 0.5 saw A3 gain -12 lowpass 2000
check "all three load and unload a hundred times" reloads wine host.exe
finish
