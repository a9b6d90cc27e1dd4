# Builds and tests a binary on each platform, and gathers them into one tarball. Publishing it is a manual step.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  linux:
    strategy:
      fail-fast: false
      matrix:
        arch: [x64, arm64]
        libc: [glibc, musl]
        include:
          - { arch: x64, runner: ubuntu-24.04 }
          - { arch: arm64, runner: ubuntu-24.04-arm }
          # AlmaLinux 8 has glibc 2.28, which is Node's own floor.
          - libc: glibc
            image: almalinux:8
            setup: >-
              dnf -y module enable nodejs:22 &&
              dnf -y install nodejs npm cmake make gcc-toolset-12-gcc-c++ binutils &&
              . /opt/rh/gcc-toolset-12/enable
          - libc: musl
            image: node:22-alpine
            setup: apk add build-base cmake
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      # In `docker run` rather than a job container, because the actions themselves do not run on Alpine for arm64.
      - name: Build and test
        env:
          SCRIPT: >-
            ${{ matrix.setup }} && npm ci && npm test &&
            node binding/scripts/inspect-binary.mjs prebuilds/linux-${{ matrix.arch }}/sqlite-origin.${{ matrix.libc }}.node 2.28 &&
            PREBUILDS_ONLY=1 node test/packaging/smoke.cjs node:sqlite
        run: docker run --rm --volume "$PWD:/source" --workdir /source --env CI ${{ matrix.image }} sh -c "$SCRIPT"
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-linux-${{ matrix.arch }}-${{ matrix.libc }}
          path: prebuilds/
          if-no-files-found: error

  desktop:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: darwin-x64, runner: macos-15-intel }
          - { target: darwin-arm64, runner: macos-15 }
          - { target: win32-x64, runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: npm test
      - run: node test/packaging/smoke.cjs node:sqlite
        env:
          PREBUILDS_ONLY: "1"
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-${{ matrix.target }}
          path: prebuilds/
          if-no-files-found: error

  gather:
    needs: [linux, desktop]
    runs-on: ubuntu-24.04
    env:
      SQLITE_ORIGIN_KEEP_PREBUILDS: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          pattern: prebuild-*
          path: prebuilds
          merge-multiple: true
      - run: npm ci
      - run: npm run test:package
      - run: npm pack
      - name: Check that all seven binaries are in the tarball
        run: test "$(tar tzf sqlite-origin-*.tgz | grep -c '\.node$')" -eq 7
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: sqlite-origin-*.tgz
