#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "analysis/access/trace.h"

namespace origin::tracing {

class TableReads;

// Follows one statement's resolved SELECTs from what is needed of them down to stored columns. Each node is
// visited once at most, and only if something needs it.
//
// Every expression is needed, with three exceptions: an unused CTE, the columns that a plain EXISTS selects,
// and an unused column of a view, CTE or subquery in FROM. docs/internals/access-walk.md argues each.
class QueryReads {
 public:
  QueryReads(Trace& trace, TableReads& tables) : trace_(trace), tables_(tables) { toVisit_.reserve(32); }

  // Which rows there are, and their order, but none of their values.
  void needRows(const Select* select) { open(select, false); }
  // These two come after `needRows`.
  void needResult(const Select* select, int position);
  // For columns that SQLite may compute though nothing uses them. Needs those that can raise an error.
  void checkUnusedResults(const Select* select);
  void needAll(const Select* select);

  // In a trigger, told of each NEW and OLD column that is needed.
  std::function<void(bool isNew, int column)> onTriggerColumn;
  // Needs a RETURNING clause, and tells `onColumn` of the written row's columns in it.
  void needReturning(const Select* returning, std::function<void(int column)> onColumn);

 private:
  struct Result {
    bool isNeeded = false;
    // Known once it has been scanned.
    std::optional<bool> mayFail;
  };
  struct ResultOf {
    const Select* select;
    int position;
  };

  // query_select.cpp
  void open(const Select* select, bool isUnderOuterJoin);
  void openItem(const SrcItem& item, bool isUnderOuterJoin);
  void needForDuplicates(const Select* select);
  void needOrder(const Select* select);
  void needExists(const Select* select);
  void needInArm(const Select* arm, const Expr* expr);
  const SrcItem* itemOf(const Expr* column) const;

  // query_expression.cpp
  void need(const Expr* expr);
  void schedule();
  void drain();
  void visit(const Expr* node);
  void visitColumn(const Expr* column);
  bool visitFullTextUse(const Expr* node);

  Table* virtualTableOf(const Expr* expr) const;

  // query_unused.cpp
  void checkUnusedColumns(const SrcItem& item, bool isUnderOuterJoin);
  bool scanResult(const Select* select, int position);
  bool scanGenerated(Table* table, int column);
  bool scan(const Expr* expr);
  bool scan(const Select* select);

  Trace& trace_;
  TableReads& tables_;
  std::map<const Select*, std::vector<Result>> results_;
  std::set<const Select*> armsWithBareColumns_;
  std::map<const Expr*, bool> generatedMayFail_;
  // By cursor number.
  std::vector<const SrcItem*> items_;
  std::vector<const SrcItem*> recursiveCtes_;
  std::vector<Table*> virtualTables_;
  const SrcItem* writtenRow_ = nullptr;
  std::function<void(int)> onWrittenColumn_;

  bool isScheduled_ = false;
  std::vector<const Expr*> toVisit_;
  std::vector<ResultOf> toScan_;
  // These search or read a virtual table that the tree does not name, so it may be any of `virtualTables_`.
  bool hasIndirectMatch_ = false;
  bool hasIndirectAuxiliaryCall_ = false;
};

}  // namespace origin::tracing
