name: release

on:
  push:
    tags: ['v*']
  # Started by hand on a branch, it makes the archives and publishes nothing.
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    uses: ./.github/workflows/build.yml

  archive:
    strategy:
      fail-fast: false
      matrix:
        # Linux is built in an old release, as a program needs the C library that it was linked with, or a later one.
        include:
          - { system: win-x64, os: windows-latest }
          - { system: osx-arm64, os: macos-latest }
          - { system: linux-x64, os: ubuntu-24.04, container: 'ubuntu:22.04' }
          - { system: linux-arm64, os: ubuntu-24.04-arm, container: 'ubuntu:22.04' }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 45
    env:
      SYSTEM: ${{ matrix.system }}
    steps:
      - name: Install the native toolchain, and what .NET and the actions need
        if: runner.os == 'Linux'
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates clang curl git libicu70 zlib1g-dev

      - name: Install the libraries that the download carries
        if: runner.os == 'macOS'
        run: brew install portaudio rtmidi

      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x

      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(dotnet msbuild src/Cli -getProperty:Version | tr -d '\r')"

      - name: Make the archive
        run: packaging/archive.sh "$SYSTEM"

      - name: Unpack it and play the demo
        run: |
          cd "$RUNNER_TEMP"
          for archive in "$GITHUB_WORKSPACE"/artifacts/downloads/*; do
            if [[ $archive == *.zip ]]; then 7z x "$archive"; else tar -xf "$archive"; fi
          done
          cd rtpitch-*-"$SYSTEM"
          test -e plugins/rtpitch.vst3
          test -e plugins/rtpitch.clap
          ./rtpitch demo --no-port
          test -s demo.mid
          [[ $SYSTEM != osx-* ]] || ls libportaudio.2.dylib librtmidi.[67].dylib

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: artifacts/downloads/*
          if-no-files-found: error

  sources:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: packaging/decoder-sources.sh
      - uses: actions/upload-artifact@v4
        with:
          name: sources
          path: artifacts/downloads/*
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: [test, archive, sources]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true

      - name: Publish the archives and their sums
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum rtpitch-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes rtpitch-* SHA256SUMS
