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
      # In a container the checkout is another user's, which git refuses.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
      - run: cargo xtask test-arm

  packages:
    runs-on: ubuntu-latest
    container: rust:1-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: cargo xtask dist --target all
      - run: cargo xtask test-cross
      - run: .ci/release-assets target/dist target/assets
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: target/assets
          if-no-files-found: error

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
          choco install --yes supercollider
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
            gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" --clobber -- *.zip *.tar
