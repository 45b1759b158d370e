#!/bin/bash
# The rehearsal's report, on mixtures of real players in which one player, one note or the whole group has been moved.
# STEMS names the folder of works, one player to a file. RTPITCH names a program to try in place of a new build.
set -euo pipefail
source tests/rigs/lib/common.sh
stems=${STEMS:-../shared/corpus/train/stems}
[[ -d $stems ]] || { echo "Skipped: there are no stems in $stems"; exit; }
install_packages sox python3-numpy python3-soundfile python3-matplotlib
[[ ${RTPITCH-} ]] || dotnet build src/Cli -c Release -v quiet >/dev/null
/usr/bin/python3 -m training.rehearsal "${RTPITCH:-$PWD/artifacts/bin/Cli/release/rtpitch}" "$stems" artifacts/rehearsal "$@"
