name: build

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x

      - name: Build and test, with JACK, the packages and the plugin
        if: runner.os == 'Linux'
        run: ./test.sh
        env:
          # Ubuntu 24.04 lets only a program with an AppArmor profile make a sandbox. The runner's Chrome has one; its Chromium has none.
          CHROMIUM: /opt/google/chrome/chrome

      - name: Install the audio libraries
        if: runner.os == 'macOS'
        run: brew install libsndfile portaudio rtmidi

      # Tests that need JACK or a Debian tool skip themselves.
      - name: Build and test
        if: runner.os != 'Linux'
        run: |
          dotnet build RealtimePitch.sln -c Release
          status=0
          for folder in tests/*.Tests; do
            name=$(basename "$folder")
            "artifacts/bin/$name/release/RealtimePitch.$name" || status=1
          done
          exit $status
