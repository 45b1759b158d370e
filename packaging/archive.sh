#!/usr/bin/env bash
# Makes the downloads, in artifacts/downloads: for each system the program, a launcher, the plugins and the manual. None needs .NET.
#
#     packaging/archive.sh [--no-plugins] [win-x64] [osx-arm64] [linux-x64] [linux-arm64]      (all four unless named)
#
# Native code can be linked only on its own system, or for Linux on Arm with Debian's gcc-aarch64-linux-gnu. Elsewhere the program
# carries the .NET runtime with it, as it always does for Windows. Plugins that cannot be linked are left out, with a warning.
set -euo pipefail
cd "$(dirname "$0")/.."

known=(win-x64 osx-arm64 linux-x64 linux-arm64)
wants_plugins=true
[[ ${1-} == --no-plugins ]] && { wants_plugins=false; shift; }
(($#)) || set -- "${known[@]}"
for system; do
    [[ " ${known[*]} " == *" $system "* ]] || { echo "There is no download for '$system'; choose from ${known[*]}" >&2; exit 2; }
done

property() { dotnet msbuild "$1" -getProperty:"$2" | tr -d '\r'; }
host=$(property src/Cli NETCoreSdkPortableRuntimeIdentifier)
version=$(property src/Cli Version)

publish_program() {
    local system=$1 folder=$2
    local form=(--self-contained -p:PublishReadyToRun=true -p:LiftExecutable=true -o "$folder/program")
    if [[ $system == "$host" && $system != win-* ]]; then
        form=(-p:Native=true -o "$folder")
    elif [[ $host/$system == linux-x64/linux-arm64 ]] && command -v aarch64-linux-gnu-gcc >/dev/null; then
        form=(-p:Native=true -p:ObjCopyName=aarch64-linux-gnu-objcopy -o "$folder")
    fi
    dotnet publish src/Cli -c Release -r "$system" "${form[@]}" --verbosity quiet
    rm -rf "$folder"/{,program/}*.{pdb,dbg,dSYM}
}

add_launcher() {
    case $1 in
        win-*) sed 's/$/\r/' packaging/launchers/windows.cmd >"$2/RealtimePitch.cmd" ;;
        osx-*) install -m 755 packaging/launchers/macos.command "$2/RealtimePitch.command" ;;
        *) install -m 755 packaging/launchers/linux.sh "$2/RealtimePitch.sh" ;;
    esac
}

# A Mac has neither library, so its download carries Homebrew's beside the program's own files.
add_mac_libraries() {
    local folder=$1 formula library prefix beside=$1
    [[ $host == osx-* ]] || { echo "The download for macOS has no PortAudio or RtMidi: only a Mac has them to give." >&2; return; }
    [[ ! -d $folder/program ]] || beside=$folder/program
    for formula in portaudio rtmidi; do
        prefix=$(brew --prefix --installed "$formula")
        for library in "$prefix"/lib/lib"$formula".[0-9].dylib; do
            if otool -L "$library" | tail -n +3 | grep -vE '^[[:space:]]*/(usr/lib|System)/'; then
                echo "$library needs the library above, which a Mac does not have." >&2
                return 1
            fi
            install -m 755 "$library" "$beside"
            codesign --force --sign "${CODESIGN_IDENTITY:--}" "$beside/${library##*/}"
        done
        cp "$prefix"/LICENSE* "$folder/licences/$formula.txt"
    done
}

add_plugins() {
    local status=0 cannot_here=3
    bash packaging/plugins.sh "$1" "$2" || status=$?
    [[ $status == "$cannot_here" && $1 != "$host" ]] || return "$status"
    echo "The download for $1 has no plugins: they cannot be built on $host." >&2
}

compress() {
    local system=$1 name=$2
    if [[ $system != win-* ]]; then
        COPYFILE_DISABLE=1 tar -czf "$name.tar.gz" "$name"
    elif command -v zip >/dev/null; then
        zip -qr "$name.zip" "$name"
    else
        7z a -bso0 "$name.zip" "$name"
    fi
}

for system; do
    name=rtpitch-$version-$system
    folder=artifacts/downloads/$name
    rm -rf "$folder" "$folder".{zip,tar.gz}
    publish_program "$system" "$folder"
    add_launcher "$system" "$folder"
    if $wants_plugins; then
        add_plugins "$system" "$PWD/$folder/plugins"
    fi
    cp -R README.md LICENSE docs packaging/licences "$folder"
    [[ $system != osx-* ]] || add_mac_libraries "$folder"
    (cd artifacts/downloads && compress "$system" "$name")
    rm -rf "$folder"
    echo "$folder".*
done
