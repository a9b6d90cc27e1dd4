#!/usr/bin/env bash
# Runs the suite on the addon that was built with ASan, UBSan and SQLite's own assertions. Needs GCC on Linux.
set -euo pipefail
cd "$(dirname "$0")/.."

export SQLITE_ORIGIN_BINARY="$PWD/build-sanitize/Release/sqlite_origin.node"
export SQLITE_ORIGIN_SANITIZED=1
# Node itself is not instrumented: it leaks at exit by design, and must have the runtimes preloaded.
export ASAN_OPTIONS=detect_leaks=0:abort_on_error=1:malloc_context_size=2
export UBSAN_OPTIONS=print_stacktrace=1
LD_PRELOAD="$(gcc -print-file-name=libasan.so):$(g++ -print-file-name=libstdc++.so)" \
  node node_modules/vitest/vitest.mjs run --project suite "$@"
