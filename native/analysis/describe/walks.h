#pragma once

#include <optional>

#include "analysis/engine/compile_listener.h"
#include "analysis/keys/key_analysis.h"
#include "analysis/query/analyzer.h"

namespace origin {

// What hooks.cpp hands a statement's tree to. Each walk is made afresh when a compile starts, or starts
// again.
struct Walks {
  const Signatures& declared;
  // A larger SELECT is compiled in full.
  int mostNodesToSkip;
  std::optional<Analyzer> query = {};
  std::optional<keys::KeyAnalysis> keys = {};
};

}  // namespace origin
