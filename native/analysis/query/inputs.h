#pragma once

#include "analysis/engine/internals.h"
#include "analysis/rules/flow_graph.h"

namespace origin {

// Gives the sources of what enters a SELECT from outside, for a caller that knows more than the SELECT does.
// In a trigger, a column may hold what an earlier step wrote.
class Inputs {
 public:
  // A column of a stored table, or of a VALUES list that SQLite has compiled already.
  virtual FlowGraph::Set ofColumn(const SrcItem& item, int index) = 0;
  // Asked of every node. What it adds to its operands' sources, as a parameter or NEW.name does.
  virtual FlowGraph::Set ofNode(const Expr* node) = 0;

 protected:
  ~Inputs() = default;
};

}  // namespace origin
