# Builds the eight binaries once, runs those same files on each platform, and only then offers the tarball.
# Publishing it is a manual step. See docs/internals/releasing.md.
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

env:
  # Run in a folder that has the candidate. None of it needs a compiler or another native package.
  CHECKS: >-
    npm install --ignore-scripts --no-audit ./sqlite-origin-*.tgz &&
    node smoke.cjs node:sqlite && node answers.cjs && node stack.cjs && node sharing.cjs node:sqlite

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - run: npm run prebuild -- all
      - name: Inspect each binary, and test the tarball
        run: npm run test:matrix -- binaries && npm run test:package
      - name: Run the suite on the binary for Linux x64
        run: npx vitest run --project suite
      - name: Pack the candidate, with the checks and the answers that they expect
        run: |
          mkdir "$RUNNER_TEMP/candidate"
          npm pack --pack-destination "$RUNNER_TEMP/candidate"
          node test/packaging/answers.cjs record test/fixtures
          cp test/packaging/*.cjs test/packaging/answers.json "$RUNNER_TEMP/candidate"
          echo '{ "private": true }' > "$RUNNER_TEMP/candidate/package.json"
      - uses: actions/upload-artifact@v7
        with:
          name: unchecked-candidate
          path: ${{ runner.temp }}/candidate
          if-no-files-found: error
          retention-days: 1

  linux:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
        libc: [glibc, musl]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 20
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: unchecked-candidate
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      # In `docker run` rather than a job container, because the actions themselves do not run on Alpine for arm64.
      - name: Check on AlmaLinux 8, which has glibc 2.28
        if: matrix.libc == 'glibc'
        run: |
          node_folder=$(dirname "$(dirname "$(command -v node)")")
          docker run --rm --volume "$PWD:/candidate" --workdir /candidate --volume "$node_folder:/opt/node:ro" \
            --env PATH=/opt/node/bin:/usr/bin almalinux:8 sh -c "$CHECKS"
      - name: Check on Alpine
        if: matrix.libc == 'musl'
        run: docker run --rm --volume "$PWD:/candidate" --workdir /candidate node:22-alpine sh -c "$CHECKS"

  desktop:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15-intel, macos-15, windows-2022, windows-11-arm]
        node: [22, 24]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 20
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: unchecked-candidate
      - uses: actions/setup-node@v7
        with:
          node-version: ${{ matrix.node }}
      - name: Check
        run: bash -c "$CHECKS"

  offer:
    needs: [linux, desktop]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: unchecked-candidate
      - uses: actions/upload-artifact@v7
        with:
          name: tarball
          path: sqlite-origin-*.tgz
          if-no-files-found: error
