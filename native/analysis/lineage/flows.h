#pragma once

#include <set>
#include <tuple>

#include "analysis/access/traced.h"
#include "analysis/lineage/history.h"
#include "analysis/query/analyzer.h"

namespace origin::tracing {

// Joins up the sources that the analyzer finds for each mutation's values. A set is a placeholder until its
// members are known, so a loop of triggers needs no second pass.
class Flows : Inputs {
 public:
  Flows(const Traced& traced, const Timeline& timeline, const Signatures& declared);

  Lineage publish() { return history_.publish(); }

 private:
  using Set = FlowGraph::Set;
  enum Row { kOld, kNew };

  // flows_written.cpp
  void addStores(const Event& event);
  Set valueOf(const Event& event, Row row, int column);
  void findPendingValue();
  Set oldValue(const Event& event, int column);
  Set newValue(const Event& event, int column);
  Set givenValue(const Event& event, int column);
  Set sharedValue(const Mutation* settled, Row row, int column);
  Set triggerValue(const FiredTrigger* trigger, Row row, int column);

  // flows_read.cpp
  void analyse(const Event& event);
  Set ofColumn(const SrcItem& item, int index) override;
  Set ofNode(const Expr* node) override;
  Sight sightOf(const Event& event, const SrcItem& item) const;
  Sight sightOfOwnRow(const Event& event) const;
  Set read(Table* table, int column, Sight sight);
  Set readAll(Table* virtualTable, bool withKey, Sight sight);
  Set contentOf(Table* fullTextTable, int column);
  Set lastRowid(const Event& event);

  Trace& trace_;
  TableReads& tables_;
  const Timeline& timeline_;
  Analyzer analyzer_;
  FlowGraph& graph_;
  History history_;

  struct Values {
    // Of Mutation::rows.
    List<Set> results;
    // By column, with the rowid first. Empty until asked for.
    List<Set> rows[2];
  };
  // By Event::index.
  List<Values> values_;
  struct PendingValue {
    const Event* event;
    Row row;
    int column;
    Set placeholder;
  };
  List<PendingValue> pending_;
  // By the trigger, the settled mutation or the full-text table.
  Map<std::tuple<const void*, Row, int>, Set> shared_;
  // By ListedParameter's list and position.
  Map<std::pair<int, int>, Set> listed_;
  // The mutations that can free a row's key for another row to take.
  Map<const Table*, List<const Event*>> rekeyings_;
  std::set<const Table*> deletedFrom_;

  // What is being analysed. Null for a full-text table's content.
  const Event* current_ = nullptr;
  // The cursors that it reads anew for each row.
  std::set<int> rereadCursors_;
};

}  // namespace origin::tracing
