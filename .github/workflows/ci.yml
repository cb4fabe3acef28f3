# Runs the tests, and on a tag or by hand builds the packages of each system. It publishes nothing.
name: CI

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"

defaults:
  run:
    shell: bash

jobs:
  test:
    # Ubuntu's Chromium is a snap, which cannot read the tests' temporary files.
    runs-on: ubuntu-24.04
    container: rust:1.95-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - run: .ci/run

  package:
    if: github.ref_type == 'tag' || github.event_name == 'workflow_dispatch'
    needs: test
    strategy:
      fail-fast: false
      matrix:
        include:
          # The crate and the npm package are the same on every system, so one builds them.
          - { runner: ubuntu-24.04, parts: wheel archive crate npm }
          - { runner: ubuntu-24.04-arm, parts: wheel archive }
          - { runner: macos-26-intel, parts: wheel archive }
          - { runner: macos-15, parts: wheel archive }
          - { runner: windows-2025, parts: wheel archive }
          - { runner: windows-11-arm, parts: wheel archive }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: python scripts/package.py ${{ matrix.parts }}
      - name: Make a page with the wheel
        run: |
          python -m pip install dist/*.whl
          forcemap map data/dependencies.csv -o command.html
          python -c "import forcemap; forcemap.map('data/dependencies.csv').save('python.html')"
      # Where a runner has an adapter, this puts the shaders through Metal's or Direct3D's compiler.
      - name: Check the runner's adapters
        run: |
          if forcemap devices | grep 'none found'; then
            echo "::notice::${{ matrix.runner }} has no adapter, so no shader was compiled"
          else
            forcemap devices --check --max-nodes 1000
          fi
      - if: contains(matrix.parts, 'npm')
        run: scripts/check-packages
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.runner }}
          path: dist
