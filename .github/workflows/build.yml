name: build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    container: rust:1-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
      - run: cargo xtask test-arm

  packages:
    runs-on: ubuntu-latest
    container: rust:1-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: cargo xtask dist --target all
      - run: cargo xtask test-cross
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: |
            target/dist/*.zip
            target/dist/*.dek

  install:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - name: Get the hosts
        if: runner.os == 'macOS'
        run: brew install --cask supercollider pd
      - name: Get the hosts
        if: runner.os == 'Windows'
        run: |
          choco install supercollider
          $site = "https://msp.ucsd.edu/Software"
          curl.exe -fLo pd.zip "$site/pd-0.55-2.msw.zip"
          Expand-Archive pd.zip $env:RUNNER_TEMP
          "PDDIR=$env:RUNNER_TEMP/pd-0.55-2" >> $env:GITHUB_ENV
      # Each fails unless its host renders the demo.
      - run: cargo xtask install --only sc
      - run: cargo xtask install --only pd

  release:
    if: startsWith(github.ref, 'refs/tags/')
    needs: [test, packages, install]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: packages
      - run: |
          gh release view "$GITHUB_REF_NAME" ||
            gh release create "$GITHUB_REF_NAME" --generate-notes
          gh release upload "$GITHUB_REF_NAME" --clobber -- *.zip *.dek
