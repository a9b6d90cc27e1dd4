#pragma once

#include "analysis/engine/compile_listener.h"
#include "analysis/keys/findings.h"
#include "analysis/keys/writes.h"

namespace origin {

// Finds `cardinality` and each column's `rowKey`. While it lives, it listens to the statements that this
// thread compiles, and keeps what it found of the last.
class KeyAnalysis {
 public:
  // After the compile. `descriptor` already has its columns and their origins.
  void complete(Descriptor& descriptor);

  struct State {
    keys::Findings result;
    keys::Write write;
  };

 private:
  State state_;
  CompileListener<State> listener_{state_};
};

}  // namespace origin
