#pragma once

#include <optional>

#include "analysis/query/assumptions.h"
#include "analysis/query/scope.h"
#include "analysis/query/table_columns.h"
#include "analysis/rules/functions.h"
#include "analysis/rules/virtual_filters.h"

namespace origin {

// The scopes that enclose the expression being visited, and what their filters and conditions prove.
class ScopeStack {
 public:
  // Makes a scope the innermost, and on leaving forgets what was assumed inside it.
  class Entered {
   public:
    Entered(ScopeStack& stack, Scope& scope) : stack_(stack), assumed_(stack.assumptions) {
      stack.scopes_.push_back(&scope);
    }
    ~Entered() { stack_.scopes_.pop_back(); }

   private:
    ScopeStack& stack_;
    Assumptions::Block assumed_;
  };

  ScopeStack(TableColumns& columns, const Functions& functions, FlowGraph& graph, ValueSets& sets)
      : columns_(columns), functions_(functions), graph_(graph), sets_(sets) {}

  // Null outside any scope, as in INSERT … VALUES.
  Scope* innermost() const { return scopes_.empty() ? nullptr : scopes_.back(); }
  ColumnReference find(int cursor) const;
  // As the item itself yields it, before any join or filter.
  Fact columnOfItem(const FromItem& item, int index);

  // What decides the number of rows that an aggregate or window function sees.
  FlowGraph::Set rowSourcesOf(const Expr* call);

  // Whether a virtual table can give rows that fail a term on this column.
  bool mayIgnoreTermsOn(const Expr* column);
  // What follows from a column not being NULL.
  void addClaimsOfColumn(const Expr* column, Claims& claims);
  Claim claimAbout(const Expr* expr, Claim::Kind kind) const;

  bool isKnown(const Scope& scope, const Claim& claim) const;
  bool isKnownNonNullCall(const Expr* call);
  bool isKnownNonZero(const Expr* expr, const Fact& fact);
  bool someColumnIsNonNull(const ExprList* expressions);

  const Functions& functions() const { return functions_; }

  Assumptions assumptions;
  // The SELECT or RETURNING that gives the statement's rows, while that is being visited.
  Select* result = nullptr;

 private:
  bool isClaimed(const Expr* expr, Claim::Kind kind) const;
  bool expressionsMayVary();

  TableColumns& columns_;
  const Functions& functions_;
  FlowGraph& graph_;
  ValueSets& sets_;
  // Innermost last.
  List<Scope*> scopes_;
  std::optional<bool> expressionsMayVary_;
  std::optional<VirtualFilters> filtersOfResult_;
};

}  // namespace origin
