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
// A value is *needed* if it can affect the outcome. One that is not may still be *evaluated*, as the unused
// column of a materialized CTE is. Then its functions are called, and it is needed after all if it can fail.
class QueryReads {
 public:
  enum class Use {
    kRows,
    // The right side of IN, where neither order nor duplicates count.
    kSet,
    // EXISTS.
    kAnyRow,
  };

  QueryReads(Trace& trace, TableReads& tables) : trace_(trace), tables_(tables) { toVisit_.reserve(32); }

  // Which rows there are, but none of their values.
  void needRows(const Select* select, Use use = Use::kRows) { open(select, use, false); }
  // These three come after `needRows`.
  void needResult(const Select* select, int position);
  void needOrder(const Select* select);
  void evaluateResults(const Select* select);
  void needAll(const Select* select, Use use = Use::kRows);

  // In a trigger, told of each NEW and OLD column that is needed.
  std::function<void(bool isNew, int column)> onTriggerColumn;
  // Needs a RETURNING clause, and tells `onColumn` of the written row's columns in it.
  void needReturning(const Select* returning, std::function<void(int column)> onColumn);

 private:
  struct Result {
    bool isNeeded = false;
    // Known once it has been evaluated.
    std::optional<bool> mayFail;
  };
  struct Relation {
    std::vector<Result> results;
    bool orderIsSettled = false;
  };
  struct ResultOf {
    const Select* select;
    int position;
  };

  // query_select.cpp
  void open(const Select* select, Use use, bool isUnderOuterJoin);
  void openItem(const SrcItem& item, bool isUnderOuterJoin);
  void needForDuplicates(const Select* select, Use use);
  void needInArm(const Select* arm, const Expr* expr);
  const SrcItem* itemOf(const Expr* column) const;

  // query_expression.cpp
  void need(const Expr* expr);
  void schedule();
  void drain();
  void visit(const Expr* node);
  void visitColumn(const Expr* column);
  bool visitFullTextUse(const Expr* node);
  void noteOptimize(Table* table);
  Table* virtualTableOf(const Expr* expr) const;

  // query_unused.cpp
  void evaluateUnusedColumns(const SrcItem& item, bool isUnderOuterJoin);
  void followHoisted(const Select* arm);
  void evaluate(const Expr* expr);
  bool scanResult(const Select* select, int position);
  bool scanGenerated(Table* table, int column);
  bool scan(const Expr* expr);
  bool scan(const Select* select);

  Trace& trace_;
  TableReads& tables_;
  std::map<const Select*, Relation> relations_;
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
  std::vector<ResultOf> toEvaluate_;
  std::vector<const Expr*> termsToEvaluate_;
  // Those whose order counts only if an error can cut the run short.
  std::vector<const Select*> ordered_;
  bool mayFail_ = false;
  bool hasAggregateOrWindow_ = false;
  bool hasIndirectMatch_ = false;
};

}  // namespace origin::tracing
