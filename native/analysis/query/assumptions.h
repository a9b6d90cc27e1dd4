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
    Claims& claims_;
    size_t size_;
  };

  // In iif(x NOTNULL, min(x), 0), the test is of one row and min() reads the others too.
  [[nodiscard]] ScopedValue<size_t> setAside() { return {firstValid_, claims_.size()}; }

  void add(const Claims& claims) {
    for (const Claim& claim : claims) {
      if (!has(claim)) claims_.push_back(claim);
    }
  }

  bool has(const Claim& claim) const {
    return any([&](const Claim& other) { return other == claim; });
  }

  template <typename Test>
  bool any(Test test) const {
    const size_t count = std::min(claims_.size() - firstValid_, kMostRemembered);
    return std::any_of(claims_.rbegin(), claims_.rbegin() + count, test);
  }

 private:
  // Each arm of a CASE can add claims, so searching them all would take quadratic time.
  static constexpr size_t kMostRemembered = 100;

  Claims claims_;
  size_t firstValid_ = 0;
};

}  // namespace origin
