name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          # Debian 12 fixes the versions of the linters and the cross compilers.
          - { name: linux-x64, runner: ubuntu-24.04, container: "debian:12", command: .ci/run }
          - { name: linux-arm64, runner: ubuntu-24.04-arm, command: ./build.sh test }
          - { name: osx-arm64, runner: macos-15, command: ./build.sh test }
          - { name: win-x64, runner: windows-2022, command: ./build.ps1 test }
    steps:
      - name: Install the tools
        if: matrix.container
        run: apt-get update && apt-get install --yes --no-install-recommends ca-certificates curl git libicu72
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: ${{ matrix.command }}
