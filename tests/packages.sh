#!/usr/bin/env bash
# Builds everything that ships and uses it outside the checkout: the tool, the libraries, the native program and the plugins.
# Linux only; needs the packages in debian-packages.txt.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

step() { printf '\n== %s\n' "$1"; }
quietly() { "$@" >log 2>&1 || { cat log; return 1; }; }

# A C major chord, 0.8 s long, must come out as just that, from a file and from a pipe.
sox -n -r 44100 -c 1 -b 16 chord.wav synth 0.8 saw C4 saw E4 saw G4 channels 1 gain -12 lowpass 2000 fade 0.005 0 0.05 pad 0.2 0.5
sox chord.wav chord.flac
mkdir nothing && touch nothing/libsndfile.so{,.1}
keys_on() { sed -n 's/.*"type":"on".*"key":\([0-9]*\).*/\1/p' | sort -n | xargs; }
expect() { [ "$1" = "$2" ] || { echo "expected '$1', got '$2'"; exit 1; }; }
check_program() {
    rm -f chord.mid
    expect "60 64 67" "$("$1" transcribe chord.wav -o chord.mid --events - | keys_on)"
    expect MThd "$(head -c 4 chord.mid)"
    # With neither libsndfile nor ffmpeg to be had.
    expect "60 64 67" "$(PATH=$work/nothing LD_LIBRARY_PATH=$work/nothing "$1" transcribe chord.flac -o chord.mid --events - | keys_on)"
    expect "60 64 67" "$(sox chord.wav -t f32 - | "$1" live --input - --rate 44100 --no-port --events - | keys_on)"
}

if [ -e "$root/.git" ]; then
    step "a fresh clone, with the README's first command"
    quietly git clone "$root" clone
    (cd clone && quietly dotnet run -c Release --project src/Cli -- demo && tail -n 2 log)
    expect MThd "$(head -c 4 clone/demo.mid)"
fi

step "the .NET tool"
for project in Dsp Midi Cli; do
    quietly dotnet pack "$root/src/$project" -c Release -o feed
done
quietly dotnet tool install rtpitch --tool-path tool --source "$work/feed"
check_program tool/rtpitch

step "the libraries, with the example in docs/reference/library.md"
quietly dotnet new console -o example --no-restore
awk '/^```$/ && inside { exit } inside { print } /^```csharp$/ { inside = 1 }' "$root/docs/reference/library.md" >example/Program.cs
# A package folder of its own, or NuGet would reuse an earlier build of the same version.
cat >example/Directory.Build.props <<PROPS
<Project>
  <PropertyGroup>
    <RestoreAdditionalProjectSources>$work/feed</RestoreAdditionalProjectSources>
    <RestorePackagesPath>$work/packages</RestorePackagesPath>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="RealtimePitch.Midi" Version="$(dotnet msbuild "$root/src/Midi" -getProperty:Version)" />
  </ItemGroup>
</Project>
PROPS
quietly dotnet build example -c Release -o example/out
example/out/example | tee printed
expect "90 39 80 39" "$(grep -oE '[89]0 39' printed | xargs)"
test -s packages/realtimepitch.dsp/*/lib/*/RealtimePitch.Dsp.xml

step "the native program, for machines without .NET"
quietly dotnet publish "$root/src/Cli" -c Release -p:Native=true -p:Baseline=false -o native
mkdir alone && cp native/rtpitch native/*.so alone/
check_program alone/rtpitch
# Unlike .NET's other builds, this one shares its environment variables with the drivers.
quietly dotnet build "$root/tests/Cli.Tests" -c Release
RTPITCH_PROGRAM="$work/alone/rtpitch" \
    "$root/artifacts/bin/Cli.Tests/release/RealtimePitch.Cli.Tests" -method '*.DevicesListsBothKinds' -failSkips

step "the plugins, which are one library laid out in three ways"
quietly dotnet publish "$root/src/Plugin" -c Release -p:Format=all -p:Baseline=false -o plugins
quietly lv2_validate plugins/rtpitch.lv2/*.ttl
grep 'Found 0 errors' log
# shellcheck source=tests/Plugin.Tests/Native/host.sh
source "$root/tests/Plugin.Tests/Native/host.sh"
build_host host
expect_notes tool/rtpitch chord.wav
for format in vst3 clap lv2; do
    plays_the_notes $format ./host
done
reloads ./host
./host crowd audio.f32 vst3 "$(library_of vst3)"
# shellcheck disable=SC2046 # pkg-config prints several words.
clang -O2 -Wall -Werror "$root/tests/Plugin.Tests/Native/lilv_reload.c" -o reload $(pkg-config --cflags --libs lilv-0) -lm
LV2_PATH="$work/plugins" ./reload 2>log || { cat log; exit 1; }
quietly dotnet build "$root/tests/Plugin.Tests" -c Release
RTPITCH_PLUGINS="$work/plugins" RTPITCH_PROGRAM="$work/tool/rtpitch" \
    "$root/artifacts/bin/Plugin.Tests/release/RealtimePitch.Plugin.Tests" -class '*.JalvTests' -failSkips
