#pragma once

#include "analysis/query/scope_stack.h"

namespace origin {

// Tests of parameters alone, by which the caller can turn other parts of a statement off: the ?1 IS NULL of
// ?1 IS NULL OR state = ?2.
struct Switch {
  static constexpr int kNoParameter = 0;
  static constexpr int kSeveral = -1;

  // The number of the parameter that is tested.
  int parameter = kNoParameter;
  // What it is to turn them off, apart from NULL: 'all' in ? = 'all' OR state = ?. Open for ? < 0.
  ValueSet offValues = ValueSet::empty();
  // The types of the literals among those.
  Types offTypes = kNoType;

  bool exists() const { return parameter != kNoParameter; }
};

// Each call gives `outer` joined by the switches that it finds.
class SwitchFinder {
 public:
  SwitchFinder(ScopeStack& scopes, FlowGraph& graph, ValueSets& sets)
      : scopes_(scopes), graph_(graph), sets_(sets) {}

  // For what is skipped when `condition` is true, or with `offWhen` false, when it is not.
  Switch ofCondition(Switch outer, const Expr* condition, bool offWhen);
  // Likewise for CASE `operand` WHEN `other`.
  Switch ofCase(Switch outer, const Expr* operand, const Expr* other, bool offWhen);
  // For what is skipped when `value` is not NULL, as the rest of a coalesce() is.
  Switch ofValue(Switch outer, const Expr* value);

  // The number of a parameter, or of the one that a column stands for in FROM (SELECT ? AS flag).
  int parameterOf(const Expr* expr);

 private:
  void addTerms(Switch& found, const Expr* condition, bool offWhen, bool entersOr);
  bool addIfOfParameters(Switch& found, const Expr* expr);
  bool readsNoRow(const Expr* expr, int& parameter);
  void addOffValues(Switch& found, const Expr* test, bool offWhen);
  void addLiteral(Switch& found, const Expr* tested, const Expr* literal);

  ScopeStack& scopes_;
  FlowGraph& graph_;
  ValueSets& sets_;
};

}  // namespace origin
