# This workflow has not been run yet. The scripts that it calls have been, on Debian 12.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  RUST: "1.95"

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        script: [run, platforms, packages]
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUST" --profile minimal --component clippy,rustfmt && rustup default "$RUST"
      - run: bash .ci/${{ matrix.script }}

  systems:
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-24.04-arm, shell: bash }
          - { system: macos-latest, shell: bash }
          - { system: windows-latest, shell: "msys2 {0}", toolchain: -x86_64-pc-windows-gnu }
    defaults:
      run:
        shell: ${{ matrix.shell }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - if: runner.os == 'Windows'
        uses: msys2/setup-msys2@v2
        with:
          msystem: MINGW64
          path-type: inherit
          install: make mingw-w64-x86_64-gcc
      - run: rustup toolchain install "$RUST${{ matrix.toolchain }}" --profile minimal && rustup default "$RUST${{ matrix.toolchain }}"
      - run: make run plugins test
      - run: make install PREFIX="$HOME/installed" && "$HOME/installed/bin/cyclepack" solve samples/towns.txt
      - run: python -m pip install .
      - run: python -c 'import cyclepack; assert cyclepack.solve(cyclepack.read("samples/towns.txt")).count == 7'
