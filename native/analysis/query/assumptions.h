#pragma once

#include <algorithm>

#include "analysis/query/scope.h"
#include "sqlite/scoped.h"

namespace origin {

// What the enclosing CASE conditions and HAVING prove about the expression that is being visited.
class Assumptions {
 public:
  // Forgets, at its end, whatever was assumed during its life.
  class Block {
   public:
    explicit Block(Assumptions& assumptions) : claims_(assumptions.claims_), size_(claims_.size()) {}
    ~Block() { claims_.resize(size_); }
    Block(const Block&) = delete;
    Block& operator=(const Block&) = delete;

   private:
    NonNulls& claims_;
    size_t size_;
  };

  // For an aggregate's arguments, which are computed for other rows than the one that the conditions tested.
  [[nodiscard]] ScopedValue<size_t> setAside() { return {firstValid_, claims_.size()}; }

  void add(const NonNulls& claims) {
    for (const NonNull& claim : claims) {
      if (!has(claim)) claims_.push_back(claim);
    }
  }

  bool has(const NonNull& claim) const {
    return any([&](const NonNull& other) { return other == claim; });
  }

  template <typename Test>
  bool any(Test test) const {
    return std::any_of(claims_.begin() + firstValid_, claims_.end(), test);
  }

 private:
  NonNulls claims_;
  size_t firstValid_ = 0;
};

}  // namespace origin
