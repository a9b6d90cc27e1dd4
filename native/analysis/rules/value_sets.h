#pragma once

#include <functional>

#include "analysis/records/descriptor.h"
#include "analysis/rules/flow_graph.h"

namespace origin {

// A value that a descriptor can list, and its storage class. kReal means a number of either class.
struct Constant {
  ListedValue value;
  Types type;
};

// The only values, apart from NULL, that something can have. Its members are kept by a ValueSets.
struct ValueSet {
  FlowGraph::Set members = FlowGraph::kEmpty;
  // Those of its members.
  Types types = kNoType;
  bool isOpen = true;

  static constexpr ValueSet empty() { return {FlowGraph::kEmpty, kNoType, false}; }
  bool isEmpty() const { return !isOpen && members == FlowGraph::kEmpty; }
};

// A union takes constant time. Everything else goes through the members, unless a set is open.
class ValueSets {
 public:
  // A longer list is data rather than a choice, and is reported as open.
  static constexpr size_t kMostListed = 1000;
  // A short statement can copy one long string thousands of times. Text that would go past this is open too.
  static constexpr size_t kMostCopiedBytes = 16 << 20;

  explicit ValueSets(FlowGraph& graph) : graph_(graph) {}

  // Open for no constant.
  ValueSet single(std::optional<Constant> constant);
  // 0 and 1.
  ValueSet truth();
  ValueSet unite(ValueSet first, ValueSet second);
  // These two keep the order of `first`.
  ValueSet intersect(ValueSet first, ValueSet second);
  ValueSet subtract(ValueSet first, ValueSet second);
  // Open if `convert` has no answer for some member.
  ValueSet map(ValueSet set, const std::function<std::optional<Constant>(const Constant&)>& convert);

  // `later` is a union of `earlier` and something.
  bool hasGrown(ValueSet earlier, ValueSet later);
  ValueList list(ValueSet set);

 private:
  // Indexes into `constants_`, one for each distinct value, in the order written.
  List<int> distinctMembers(ValueSet set);
  ValueSet select(ValueSet from, ValueSet other, bool inOther);
  // Counts the copy, if it is allowed.
  bool mayCopy(const ListedValue& value);

  FlowGraph& graph_;
  List<Constant> constants_;
  ValueSet truth_;
  size_t bytesLeft_ = kMostCopiedBytes;
};

}  // namespace origin
