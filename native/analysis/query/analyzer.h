#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "analysis/query/parameter_uses.h"
#include "analysis/query/scope.h"
#include "analysis/rules/functions.h"
#include "analysis/rules/quirks.h"

namespace origin {

// Derives facts from one statement's resolved tree, for the hooks of one compile. It visits each node once,
// except in a recursive CTE. Its parts are in analyzer_*.cpp.
class Analyzer {
 public:
  Analyzer(Parse* parse, const Signatures& declared) : parse_(parse), functions_(parse->db, declared) {}

  // analyzer_statement.cpp
  void onResult(Select* select);
  void onValuesRow(const Subquery* values, const ExprList* row);
  void onInsertRow(Table* table, const IdList* columns, const ExprList* row);
  void onInsertSelect(Table* table, const IdList* columns, Select* select);
  void onChange(const SrcList* target, const ExprList* assignments, const Expr* where, const Upsert* upsert);
  void onUpdateFrom(Table* table, const ExprList* assignments, Select* select);
  // After the compile, when the tree is gone. `descriptor` already has the C API's names.
  void complete(Descriptor& descriptor);

  // analyzer_column.cpp
  Fact tableColumn(Table* table, int index);
  void addClaimsOfColumn(const Expr* column, NonNulls& claims);
  NonNull claimOfCall(const Expr* call) const;

  const Functions& functions() const { return functions_; }

 private:
  struct TableColumn {
    const Table* table;
    int index;
    Fact fact;
    // Its place in Descriptor::tableColumns, once it is there.
    ColumnId published = kNoColumn;
  };
  class EnteredScope;

  // analyzer_statement.cpp
  ColumnId publish(ColumnId column);
  void noteInsert(Table* table, const IdList* columns, const std::vector<Fact>& values);
  void noteStored(const Fact& value, const Table* table, int index, bool inserting);
  void noteAssigned(const Fact& value, Table* table, const char* column, bool inserting);

  // analyzer_select.cpp
  Relation select(const Select* select);
  Relation arms(const Select* last);
  void addArm(Relation& compound, const Select* arm);
  Relation simpleSelect(const Select* select);
  Relation recursiveSelect(const Select* select, const Table* table);
  bool absorb(Relation& known, const Relation& found);
  void applyLimit(Relation& relation, const Expr* limit);

  // analyzer_from.cpp
  std::vector<FromItem> fromItems(const SrcList* from);
  Relation rowsOf(const SrcItem& source);
  Relation unexpandedView(const Table* view);
  void traceTableArguments(const Scope& scope);
  void visitWhere(const Expr* where);
  void findArgumentColumns(const Expr* operand, std::vector<FlowGraph::Set>& receivers);

  // analyzer_column.cpp
  ColumnReference find(int cursor);
  Fact columnOfItem(const FromItem& item, int index);
  Fact columnReference(const Expr* column);
  Fact excludedColumn(const Expr* column);
  void refineGenerated(Fact& fact, Table* table, int index);
  bool isAssumed(const NonNull& claim) const;
  bool isKnownNonNullCall(const Expr* call);
  bool someColumnIsNonNull(const ExprList* expressions);
  bool expressionsMayVary();
  void assume(const NonNulls& claims);

  // analyzer_expression.cpp
  Fact value(const Expr* expr);
  std::vector<Fact> values(const ExprList* list);
  std::vector<Fact> rowValue(const Expr* expr);
  std::vector<Fact> scalarSubquery(const Expr* expr);
  Fact computed(TypeSet types, const Fact& first, const Fact& second = Fact::of(kNoType, false));
  void merge(Fact& into, const Fact& alternative);
  Fact unary(const Expr* expr);
  Fact binary(const Expr* expr);
  void addOperand(Fact& result, const Fact& operand);
  bool isSafeDivisor(const Expr* divisor, int op);

  // analyzer_condition.cpp
  Fact comparison(const Expr* expr);
  Fact membership(const Expr* expr);
  void compare(Fact& result, const std::vector<Fact>& left, const std::vector<Fact>& right, NullUse nullUse);
  Fact branches(const Expr* operand, const ExprList* conditionsAndResults);
  // Filters are not sources, so they matter only for the parameters and conversions in them.
  bool filtersMatter() const { return parse_->nVar || sawSharedRegisters_; }
  void visitFilter(const Expr* expr);
  void visitFilter(const ExprList* list);

  // analyzer_call.cpp
  Fact call(const Expr* call);
  Fact scalarCall(const Expr* call, const FunctionRule* rule);
  Fact manyRowCall(const Expr* call, const FunctionRule* rule);
  Fact resultOfCall(const Expr* call, const FunctionRule* rule, const std::vector<Fact>& arguments,
                    bool mayHaveNoRows);
  Fact coalesce(const ExprList* arguments);
  void addSources(Fact& fact, const std::vector<Fact>& inputs);

  Parse* parse_;
  Functions functions_;
  FlowGraph graph_;
  ParameterUses uses_;
  InPlaceConversions conversions_;

  // Indexed by the ColumnIds in facts.
  std::vector<TableColumn> tableColumns_;
  std::map<std::pair<const Table*, int>, ColumnId> tableColumnIds_;
  // Multi-row VALUES, by the register of the coroutine that yields the rows.
  std::unordered_map<int, Relation> valueLists_;
  std::unordered_map<const Table*, Relation> recursions_;

  // Innermost last.
  std::vector<Scope*> scopes_;
  // What enclosing CASE conditions and HAVING prove. An aggregate reads other rows, for which they do not.
  NonNulls assumptions_;
  size_t firstValidAssumption_ = 0;
  const Upsert* upsert_ = nullptr;
  Select* result_ = nullptr;
  std::optional<bool> expressionsMayVary_;
  bool sawVirtualTable_ = false;
  bool sawSharedRegisters_ = false;
  // Inside the FROM clause of an aggregate without GROUP BY. Over no rows, SQLite computes the columns of a
  // flattened subquery from NULLs, even where those are declared impossible.
  bool mayComputeFromNulls_ = false;

  Descriptor found_;
};

// Makes a scope the innermost, and on leaving forgets what was assumed inside it.
class Analyzer::EnteredScope {
 public:
  EnteredScope(Analyzer& analyzer, Scope& scope)
      : analyzer_(analyzer), assumed_(analyzer.assumptions_.size()) {
    analyzer.scopes_.push_back(&scope);
  }
  ~EnteredScope() {
    analyzer_.scopes_.pop_back();
    analyzer_.assumptions_.resize(assumed_);
  }
  EnteredScope(const EnteredScope&) = delete;
  EnteredScope& operator=(const EnteredScope&) = delete;

 private:
  Analyzer& analyzer_;
  size_t assumed_;
};

}  // namespace origin
