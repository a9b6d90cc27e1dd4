#pragma once

#include <unordered_map>

#include "analysis/query/inputs.h"
#include "analysis/query/parameter_uses.h"
#include "analysis/query/result_columns.h"
#include "analysis/query/scope_stack.h"
#include "analysis/query/switches.h"
#include "analysis/query/table_columns.h"
#include "analysis/query/written_values.h"
#include "analysis/rules/call_rules.h"
#include "analysis/rules/functions.h"
#include "analysis/rules/quirks.h"

namespace origin {

// Derives facts from one statement's resolved tree, for the hooks of one compile. It visits each node once,
// except in a recursive CTE. Its parts are in analyzer_*.cpp.
class Analyzer {
 public:
  // analyzer_statement.cpp
  Analyzer(Parse* parse, const Signatures& declared);
  Analyzer(const Analyzer&) = delete;
  Analyzer& operator=(const Analyzer&) = delete;
  void onResult(Select* select);
  void onValuesRow(const Subquery* values, const ExprList* row);
  void onInsertRow(Table* table, const IdList* columns, const ExprList* row);
  void onInsertSelect(Table* table, const IdList* columns, Select* select);
  void onChange(const SrcList* target, const ExprList* assignments, const Expr* where);
  void onUpsert(Upsert* upsert);
  void onViewRows(Select* rows);
  void onUpdateFrom(Table* table, const ExprList* assignments, Select* select);
  void copyPublishedText() { columns_.copyPublishedText(); }
  // After the compile, when the tree is gone. Leaves the columns out if no SELECT accounts for them.
  void complete(Descriptor& descriptor);

  // Outside any compile: the sources of each result, in the terms of `inputs`, whose sets are from `graph`.
  List<FlowGraph::Set> sourcesOf(const Select* rows, Inputs& inputs);
  FlowGraph& graph() { return graph_; }

  Fact tableColumn(Table* table, int index) { return columns_.factOf(table, index); }
  ValueList listOf(ValueSet values) { return sets_.list(values); }

 private:
  // analyzer_select.cpp
  Relation select(const Select* select);
  Relation arms(const Select* last);
  void addArm(Relation& compound, const Select* arm);
  Relation simpleSelect(const Select* select);
  Relation recursiveSelect(const Select* select, const Table* table);
  bool absorb(Relation& known, const Relation& found, bool mayDeepen);
  void applyLimit(Relation& relation, const Expr* limit);

  // analyzer_from.cpp
  List<FromItem> fromItems(const SrcList* from);
  Relation rowsOf(const SrcItem& source);
  Relation unexpandedView(const Table* view);
  void traceTableArguments(const Scope& scope);
  void passArgument(const Fact& column, FlowGraph::Set sources);

  // analyzer_column.cpp
  Fact columnReference(const Expr* column);
  Fact columnAt(int cursor, int index);
  void allowForSharedStarColumns(const Select* select, List<Fact>& columns);
  Fact uncheckedColumn(const Fact& asRead, const Table* table, int index);
  Fact excludedColumn(const Expr* column);
  Fact generatedColumn(Table* table, const Expr* definition);

  // analyzer_expression.cpp
  Fact value(const Expr* expr);
  Fact valueByKind(const Expr* expr);
  List<Fact> values(const ExprList* list);
  List<Fact> rowValue(const Expr* expr);
  Fact literal(const Expr* expr);
  Fact parameter(const Expr* expr);
  Fact existence(const Expr* exists);
  Relation subqueryColumns(const Select* subquery);
  List<Fact> scalarSubquery(const Expr* expr);
  void allowForSwitch(Fact& fact, const Expr* expr);
  void merge(Fact& into, const Fact& alternative) { into.merge(alternative, factTables_); }

  // analyzer_operator.cpp
  void addOperand(Fact& result, const Fact& operand, Types suitable);
  void spreadNull(Fact& result, const Fact& operand);
  void spreadNullUnlessDecided(Fact& result, const Fact& operand);
  Fact unary(const Expr* expr);
  Fact cast(const Fact& operand, char affinity);
  Fact logic(const Expr* expr);
  Fact junction(const Expr* expr);
  Fact binary(const Expr* expr);
  bool isSafeDivisor(const Expr* divisor, const Fact& fact, int op);

  // analyzer_condition.cpp
  Fact truthValue();
  Fact condition(const Expr* expr);
  Fact comparison(const Expr* expr);
  Fact membership(const Expr* expr);
  void compare(Fact& result, const List<Fact>& left, const List<Fact>& right, const Expr* test);
  void notePair(const Fact& result, const Fact& left, const Fact& right, const Expr* test);
  void noteTableArgument(const Expr* column, const Fact& value);
  void noteFullTextRowid(const Expr* column, const Fact& value);
  void noteCompared(const Fact& value, const Fact& other, bool isEquality);
  // Filters are not sources, so they matter only for the parameters, conversions and table arguments in them.
  bool filtersMatter() const { return parse_->nVar || sawSharedRegisters_ || sawVirtualTable_; }
  void visitFilter(const Expr* expr, bool decidesAllRows);
  void visitFilter(const ExprList* list);
  void requireParametersOf(const Expr* where);

  // analyzer_case.cpp
  Fact branches(const Expr* expr);
  bool namesEveryValue(const ExprList* branches, const Expr* operand, const Fact& subject);
  bool testsEveryValue(const ExprList* branches);

  // analyzer_call.cpp
  Fact call(const Expr* call);
  Fact scalarCall(const Expr* call, const FunctionRule* rule);
  Fact manyRowCall(const Expr* call, const FunctionRule* rule);
  Fact resultOfCall(const Expr* call, const FunctionRule* rule, const List<Fact>& arguments,
                    bool mayHaveNoRows);
  Fact resultOfRule(const Call& call);
  void noteArguments(Fact& result, const Expr* call, const FunctionRule* rule, const List<Fact>& arguments);
  Fact coalesce(const ExprList* arguments);
  void addSources(Fact& fact, const List<Fact>& inputs);

  // analyzer_json.cpp
  void assumeFilter(const Expr* filter);
  void allowForLostMark(JsonFact& json, const Expr* call, const FunctionRule* rule);
  void allowForWrittenMark(JsonFact& json, Table* table, int index);

  Parse* parse_;
  Functions functions_;
  FlowGraph graph_;
  ValueSets sets_;
  JsonShapes shapes_;
  TableColumns columns_;
  ScopeStack scopes_;
  FactTables factTables_;
  SwitchFinder switches_;
  ParameterUses uses_;
  WrittenValues written_;
  InPlaceConversions conversions_;
  ResultColumns results_;

  // Multi-row VALUES, by the register of the coroutine that yields the rows.
  std::unordered_map<int, Relation> valueLists_;
  std::unordered_map<const Table*, Relation> recursions_;

  // What can turn off the expression that is being visited.
  Switch switch_;
  const Upsert* upsert_ = nullptr;
  const Select* insertedRows_ = nullptr;
  Inputs* inputs_ = nullptr;
  bool sawVirtualTable_ = false;
  bool sawSharedRegisters_ = false;
  // Inside the FROM clause of an aggregate without GROUP BY. Over no rows, SQLite can give 'x' for c in
  // SELECT count(*), c FROM (SELECT coalesce(never_null, 'x') AS c FROM t).
  bool mayComputeFromNulls_ = false;
  // In the n of iif(n > 0, total / n, 0). Only there is it worth asking what the conditions say about zero.
  bool isInDivisor_ = false;
  // What suits an operand of ||.
  Types concatenated_ = kText;
};

}  // namespace origin
