#pragma once

#include "analysis/rules/fact.h"

namespace origin {

// What a use of a parameter says about binding NULL. Of several uses, the latest in this list decides.
enum class NullUse {
  kUnknown,
  kSpreads,    // an operand, whose NULL makes the result NULL
  kAllowed,    // given to a function that takes NULL
  kPointless,  // compared with =, so never true
  kStored,     // stored in a nullable column
  kRequired,   // a function's format or path, or needed for an UPDATE to find any row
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
  void onNull(int parameter, NullUse nullUse) { add(graph_.single(parameter))->nullUse = nullUse; }
  // Another parameter can turn this use off, by having one of these values. See Switch.
  void switchOff(const Fact& value, ValueSet offValues, Types offTypes);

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
    // These suit as well: the 0 of :n = 0 OR cost > :n does not make :n an integer.
    Types literalTypes = kNoType;
    NullUse nullUse = NullUse::kUnknown;
    // Any other value fails a CHECK.
    ValueSet accepted = {};
    // The values that mean something in this use, and whether they are a column's.
    ValueSet meaningful = ValueSet::empty();
    bool isOfColumn = false;
    ColumnLink origin = {};
    ValueSet offValues = ValueSet::empty();
    Types offTypes = kNoType;
  };
  struct Summary;

  // Null if no parameter flows.
  Use* add(FlowGraph::Set parameters);
  void combine(Summary& summary, const Use& use);
  void conclude(const Summary& summary, Parameter& parameter);

  FlowGraph& graph_;
  ValueSets& sets_;
  List<Use> uses_;
};

}  // namespace origin
