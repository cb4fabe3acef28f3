# Runs the tests, and on a tag builds the packages of each system. It publishes nothing.
name: CI

on:
  push:
  pull_request:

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
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - run: .ci/run

  package:
    if: github.ref_type == 'tag'
    needs: test
    strategy:
      fail-fast: false
      matrix:
        include:
          # The crate and the npm package are the same on every system, so one builds them.
          - { runner: ubuntu-24.04, parts: wheel archive crate npm }
          - { runner: ubuntu-24.04-arm, parts: wheel archive }
          - { runner: macos-15-intel, parts: wheel archive }
          - { runner: macos-15, parts: wheel archive }
          - { runner: windows-2025, parts: wheel archive }
          - { runner: windows-11-arm, parts: wheel archive }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: python scripts/package.py ${{ matrix.parts }}
      - name: Make a page with the wheel
        run: |
          python -m pip install dist/*.whl
          forcemap map data/dependencies.csv -o command.html
          python -c "import forcemap; forcemap.map('data/dependencies.csv').save('python.html')"
      - if: contains(matrix.parts, 'npm')
        run: scripts/check-packages
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: dist
