#!/bin/bash
# The monitor's page in Firefox: its controls and patches, and its layout on telephones and tablets.
# RTPITCH names a program to try in place of a new build. Pictures of each size stay in artifacts/firefox.
set -euo pipefail
source tests/rigs/lib/common.sh
install_packages firefox-esr sox
[[ ${RTPITCH-} ]] || dotnet build src/Cli -c Release -v quiet >/dev/null
export RTPITCH=${RTPITCH:-$PWD/artifacts/bin/Cli/release/rtpitch}
mkdir -p artifacts/firefox
cp tests/rigs/firefox/tour.mjs tests/Monitor.Tests/layout-faults.js artifacts/firefox
cd artifacts/firefox

# PuppeteerSharp, which the tests use, cannot drive Firefox with the WebDriverBiDi that we pin.
npm install --silent --no-save --prefix . puppeteer-core@24.43.1
sox -n -r 16000 -b 16 duet.wav synth 2 pluck D3 pluck B4 remix - gain -9 repeat 300
rm -f settings.json
RTPITCH_SETTINGS=$PWD/settings.json FIREFOX=$(command -v firefox-esr) node tour.mjs
