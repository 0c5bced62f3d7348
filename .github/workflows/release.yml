# Builds a wheel and an archive for each platform, and keeps them as the run's artifacts. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # Each is built on its own kind of machine, so that it can be run there.
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm }
          - { target: aarch64-apple-darwin, runner: macos-15 }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      TARGET: ${{ matrix.target }}
      # So that Windows needs no Visual C++ runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"

      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: stable
          manylinux: "2_28"
          args: --release --out wheels

      - name: Install it and run a study
        run: |
          python -m pip install --no-index --find-links wheels betaline
          cd "$(mktemp -d)"
          betaline new drip-emitters
          betaline run drip-emitters.toml
          betaline verify drip-emitters.toml

      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$(betaline --version)" = "betaline ${GITHUB_REF_NAME#v}"

      - name: Put the same binary in an archive
        run: |
          version=$(betaline --version)
          name=betaline-${version#betaline }-$TARGET
          mkdir "$name" archives
          python -m zipfile --extract wheels/*.whl unpacked
          cp unpacked/*.data/scripts/* README.md LICENSE-* "$name"
          if [ "$RUNNER_OS" = Windows ]; then
            python -m zipfile --create "archives/$name.zip" "$name"
          else
            chmod +x "$name/betaline"
            tar -czf "archives/$name.tar.gz" "$name"
          fi

      - uses: actions/upload-artifact@v7
        with:
          name: betaline-${{ matrix.target }}
          path: |
            wheels
            archives
          if-no-files-found: error
