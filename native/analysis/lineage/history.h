#pragma once

#include "analysis/lineage/timeline.h"
#include "analysis/records/lineage.h"
#include "analysis/rules/flow_graph.h"

namespace origin::tracing {

// Which of the statement's own writes a read can see.
struct Sight {
  Time until;
  // An UPDATE comes to each row once, so it does not find its own writes there. Not those after `exceptFrom`,
  // that is, which are of this run of it.
  const Event* except = nullptr;
  Time exceptFrom = 0;
};

// What each column holds in the course of the statement: its own old values, and all that has been stored in
// it. The members of the sets are columns as they stood before, and parameters.
class History {
 public:
  History(Trace& trace, FlowGraph& graph) : trace_(trace), graph_(graph) { columns_.reserve(16); }

  // In order of time, and before any `read`.
  void store(Table* table, int column, const Event& event, FlowGraph::Set value);
  FlowGraph::Set read(Table* table, int column, Sight sight);
  FlowGraph::Set parameter(int number) { return graph_.single(kFirstParameter - number); }

  // The columns that something is stored in, as targets.
  Lineage publish();

 private:
  // Parameters count down from here, and columns up from zero.
  static constexpr int kFirstParameter = -1;

  struct Store {
    const Event* event;
    FlowGraph::Set value;
    // With all that were stored before it.
    FlowGraph::Set soFar;
  };
  struct Column {
    Table* table;
    int index;
    List<Store> stores = {};
    FlowGraph::Set original = FlowGraph::kEmpty;
  };

  int idOf(Table* table, int column);
  FlowGraph::Set originalOf(int id);
  List<int> idsInOrder() const;

  Trace& trace_;
  FlowGraph& graph_;
  List<Column> columns_;
  Map<std::pair<const Table*, int>, int> ids_;
};

// A rowid goes by the column that is another name for it, if there is one.
int canonicalColumn(const Table* table, int column);

}  // namespace origin::tracing
