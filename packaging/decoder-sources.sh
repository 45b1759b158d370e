#!/usr/bin/env bash
# Makes artifacts/downloads/rtpitch-decoder-sources.tar. The LGPL asks that whoever offers the downloads offers this in the same place.
set -euo pipefail
cd "$(dirname "$0")/.."

# The commit is the one that this version's package names; its recipe, Native/ffmpeg-codec/CMakeLists.txt, names the other two.
version=1.4.0
sources=(
    https://github.com/LSXPrime/SoundFlow/archive/c9bcf73512048181f25cb64cd824f4a406f0f96c.tar.gz
    https://ffmpeg.org/releases/ffmpeg-8.0.tar.gz
    https://downloads.sourceforge.net/project/lame/lame/3.100/lame-3.100.tar.gz
)
grep -qF "<CodecVersion>$version<" src/Codecs.props || { echo "The decoder is no longer $version; name its sources in $0" >&2; exit 1; }

name=rtpitch-decoder-sources
mkdir -p "artifacts/downloads/$name"
cd artifacts/downloads
for source in "${sources[@]}"; do
    curl --fail --silent --show-error --location --retry 3 --output "$name/${source##*/}" "$source"
    tar -tzf "$name/${source##*/}" >/dev/null
done
tar -cf "$name.tar" "$name"
rm -r "$name"
