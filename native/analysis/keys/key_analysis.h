#pragma once

#include <memory>

#include "analysis/records/descriptor.h"

namespace origin {

// Finds `cardinality` and each column's `rowKey`. While it lives, it listens to the statements that this
// thread compiles, and keeps what it found of the last.
class KeyAnalysis {
 public:
  KeyAnalysis();
  ~KeyAnalysis();
  KeyAnalysis(const KeyAnalysis&) = delete;
  KeyAnalysis& operator=(const KeyAnalysis&) = delete;

  // After the compile. `descriptor` already has its columns and their origins.
  void complete(Descriptor& descriptor);

  struct Findings;

 private:
  std::unique_ptr<Findings> findings_;
  Findings* outer_;
};

}  // namespace origin
