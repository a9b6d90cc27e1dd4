#pragma once

#include "analysis/rules/fact.h"

namespace origin {

// What a use of a parameter says about binding NULL. Of several uses, the latest in this list decides.
enum class NullUse {
  kUnknown,
  kSpreads,    // an operand, whose NULL makes the result NULL
  kAllowed,    // stored in a nullable column, or given to a function that takes NULL
  kPointless,  // compared with =, so never true
  kHandled,    // tested with IS, or replaced by coalesce()
  kRefused,    // stored in a NOT NULL column, or a LIMIT
};

// Collects how values are used, and from that infers the parameters that flow into them.
class ParameterUses {
 public:
  ParameterUses(FlowGraph& graph, ValueSets& sets) : graph_(graph), sets_(sets) {}

  // Any value of these types suits.
  void expect(const Fact& value, Types types, NullUse nullUse);
  // Any value suits, and these types count only if no other use gives one.
  void suggest(const Fact& value, Types types);
  // Likewise for a truth value.
  void test(const Fact& value, NullUse nullUse);
  // In coalesce(?, x) the parameter is probably like x. This too counts only if no other use gives a type.
  void likenToAlternatives(const Fact& value);
  // `origin` is that of `other` or `column`.
  void compare(const Fact& value, const Fact& other, ColumnLink origin, bool isEquality);
  void store(const Fact& value, const Fact& column, ColumnLink origin);
  void onNull(const Fact& value, NullUse nullUse);

  // A recursive CTE is analysed again until nothing changes, and only the last pass counts.
  size_t mark() const { return uses_.size(); }
  void rewind(size_t mark) { uses_.resize(mark); }

  void applyTo(List<Parameter>& parameters);

 private:
  // The defaults say nothing.
  struct Use {
    FlowGraph::Set parameters = FlowGraph::kEmpty;
    Types types = kAnyType;
    Types likelyTypes = kAnyType;
    NullUse nullUse = NullUse::kUnknown;
    // Any other value fails a CHECK.
    ValueSet accepted = {};
    // The values that mean something in this use, and whether they are a column's.
    ValueSet meaningful = ValueSet::empty();
    bool isOfColumn = false;
    ColumnLink origin = {};
  };
  struct Summary;

  // Null if no parameter flows.
  Use* add(FlowGraph::Set parameters);
  void combine(Summary& summary, const Use& use);

  FlowGraph& graph_;
  ValueSets& sets_;
  List<Use> uses_;
};

}  // namespace origin
