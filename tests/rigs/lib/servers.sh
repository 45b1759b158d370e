# shellcheck shell=bash
# For the rigs that play into this checkout's build on Linux. It leaves them in a scratch folder with take.f32 and expected.keys.
# shellcheck source=tests/rigs/lib/downloads.sh
source tests/rigs/lib/downloads.sh
mapfile -t packages < <(grep -E '^(ffmpeg|sox|jackd2|lib(portaudio|rtmidi)|pipewire|wireplumber|dbus)' tests/debian-packages.txt)
install_packages "${packages[@]}" || exit 1
cd "$work" || exit 1
[[ -n ${RTPITCH_REUSE_BUILD-} ]] || dotnet build "$root/tests/Cli.Tests" -c Release --verbosity quiet >build.log || { cat build.log; exit 1; }

# A copy, so that a build meanwhile cannot change it.
cp -r "$root/artifacts/bin/Cli.Tests/release" bin
make_takes
sox take.wav -t f32 take.f32
bin/rtpitch transcribe --preset guitar take.wav --events expected.events
keys_in_events expected.events >expected.keys

# Whether the take, played live on jack or pipewire, gives the notes that its file does.
hears_the_take() { bin/RealtimePitch.Live recital "$1" bin/rtpitch take.f32 >heard.keys && mostly_same_keys expected.keys heard.keys; }

survives_restarts() { bin/RealtimePitch.Live restarts "$1" bin/rtpitch "${RTPITCH_RIG_MINUTES:-10}"; }
survives_a_late_synth() { bin/RealtimePitch.Live stalls "$1" bin/rtpitch 100 15 80 500; }
survives_buffers() { bin/RealtimePitch.Live buffers "$1" bin/rtpitch 100; }
