#!/bin/bash
# Installs what the tests need (Debian and its relatives), then builds, lints and tests everything.
# Where the corpus lies beside the checkout, it also checks that no score has dropped.
set -uo pipefail
cd "$(dirname "$0")" || exit 1

logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT

source tests/rigs/lib/common.sh

# Adds to the numbers passed, failed and skipped.
count() { echo "$@" >>"$logs/counts"; }

finish() {
    awk '{ p += $1; f += $2; s += $3 } END { print p " passed, " f " failed" (s ? ", " s " skipped" : ""); exit f > 0 }' "$logs/counts"
    exit
}

# A step that counts as one test.
check() {
    local start=$SECONDS status=0
    echo "== $1"
    "${@:2}" || status=1
    echo "$1: $( ((status)) && echo FAILED || echo passed) in $((SECONDS - start)) s"
    count $((1 - status)) $status 0
    return $status
}

# A test program, whose own counts are added up. One that dies without a summary is a failure.
suite() {
    echo "== $*"
    "artifacts/bin/$1/release/RealtimePitch.$1" -noLogo -noColor "${@:2}" 2>&1 | tee "$logs/$1"
    local status=${PIPESTATUS[0]} total=0 errors=0 failures=0 skips=0
    read -r total errors failures skips < <(sed -nE \
        's/.*Total: ([0-9]+), Errors: ([0-9]+), Failed: ([0-9]+), Skipped: ([0-9]+).*/\1 \2 \3 \4/p' "$logs/$1")
    ((failures + errors == 0 && (status != 0 || total == 0))) && errors=1
    count $((total - failures - skips)) $((failures + errors)) $((skips))
}

# Runs the second function with the processor time that the first leaves over, and prints its output afterwards.
together() {
    (renice -n 15 -p $BASHPID >/dev/null; "$2") >"$logs/beside" 2>&1 &
    local beside=$!
    "$1"
    wait "$beside"
    cat "$logs/beside"
}

install_all() {
    mapfile -t packages <tests/debian-packages.txt
    command -v npm >/dev/null || packages+=(npm)
    install_packages "${packages[@]}" || { count 0 1 0; return 1; }
}

build() { check "build, with analysers" dotnet build RealtimePitch.sln -c Release --verbosity quiet; }

# These spend much of their time waiting for audio, a browser or another process.
waiting=(Cli.Tests Devices.Tests Monitor.Tests Realtime.Tests)
waiting_suites() { for name in "${waiting[@]}"; do suite "$name"; done; }

# These need the build's own files, which packaging changes.
checks_of_the_build() {
    suite Plugin.Tests
    check "dotnet format" dotnet format RealtimePitch.sln --verify-no-changes --no-restore
    if [[ -f ../shared/corpus/eval/clips.json ]]; then
        check "corpus scores" /usr/bin/python3 -m training.evaluation check
    fi
}

packaging() { check packages bash tests/packages.sh; }

lint_page() { npm ci --silent --no-audit --no-fund && npm run --silent lint; }

other_checks() {
    for project in tests/*.Tests; do
        [[ " ${waiting[*]} Plugin.Tests " == *" ${project#tests/} "* ]] || suite "${project#tests/}"
    done
    # Again at the width of NEON and, where the processor has it, of AVX-512.
    for bits in 128 512; do
        DOTNET_MaxVectorTBitWidth=$bits suite Dsp.Tests -trait Category=Vectors
    done
    check flake8 /usr/bin/python3 -m flake8 training
    check mypy /usr/bin/python3 -m mypy training
    check "ESLint and tsc" lint_page
}

together install_all build
grep -qv ' 0 0$' "$logs/counts" && finish
together waiting_suites checks_of_the_build
together packaging other_checks
finish
