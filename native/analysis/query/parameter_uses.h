#pragma once

#include "analysis/rules/fact.h"

namespace origin {

// What a use of a parameter says about binding NULL. Of several uses, the latest in this list decides.
enum class NullUse {
  kAllowed,    // stored in a nullable column
  kPointless,  // compared with =, so never true
  kHandled,    // tested with IS, or replaced by coalesce()
  kRefused,    // stored in a NOT NULL column, or a LIMIT
};

// Collects where values are compared or stored, and from that infers the parameters that flow into them.
class ParameterUses {
 public:
  void add(const Fact& value, Types types, NullUse nullUse);

  // A recursive CTE is analysed again until nothing changes, and only the last pass counts.
  size_t mark() const { return uses_.size(); }
  void rewind(size_t mark) { uses_.resize(mark); }

  void applyTo(std::vector<Parameter>& parameters, FlowGraph& graph) const;

 private:
  struct Use {
    FlowGraph::Set parameters;
    Types types;
    NullUse nullUse;
  };
  std::vector<Use> uses_;
};

}  // namespace origin
