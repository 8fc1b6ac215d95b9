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
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    env:
      SC_PATH: ${{ github.workspace }}/target/supercollider
      PDDIR: ${{ github.workspace }}/target/pd
    steps:
      - uses: actions/checkout@v4
      - name: Get SuperCollider's headers
        uses: actions/checkout@v4
        with:
          repository: supercollider/supercollider
          ref: Version-3.13.0
          path: target/supercollider
      - name: Get Pd's header
        if: runner.os != 'Windows'
        uses: actions/checkout@v4
        with:
          repository: pure-data/pure-data
          ref: 0.55-2
          path: target/pd
      - name: Get Pd's header and import library
        if: runner.os == 'Windows'
        run: |
          curl.exe -fLo pd.zip https://msp.ucsd.edu/Software/pd-0.55-2.msw.zip
          Expand-Archive pd.zip target
          Move-Item target/pd-0.55-2 target/pd
      - run: cargo xtask dist --only sc
      - run: cargo xtask dist --only pd
      - uses: actions/upload-artifact@v4
        with:
          name: foldless-${{ matrix.os }}
          path: |
            target/dist/*.zip
            target/dist/*.dek
