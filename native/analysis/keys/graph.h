// What is known of any two rows of a statement's result. Each was made from one row of each FROM item, at
// every depth, and the propositions here say what the two must have in common. If they must be the same row,
// the statement gives at most one. A group stands for the input row that its bare columns are read from.
#pragma once

#include "analysis/engine/internals.h"
#include "analysis/keys/implications.h"

namespace origin::keys {

using SideId = int;
using InstanceId = int;
using ValueId = int;

// A part of the statement that a result row has or lacks as a whole, such as the right side of a LEFT JOIN.
// Once the two rows agree on that, they can be taken to have it: if both lack it, they agree on all that is
// in it.
struct Side {
  SideId parent;
  Proposition agreed;
  // Every row that has the parent has this side.
  Proposition present;
};
constexpr SideId kWholeStatement = 0;

// One reading of a table. A self-join has two.
struct Instance {
  const Table* table;
  SideId side;
  Proposition sameRow;
  int firstSlot;
};

// A table column or an expression. A subquery's column is the value that it selects.
struct Value {
  SideId side;
  // Two NULLs count as alike. 1 and 1.0 are equal, but not identical.
  Proposition identical;
  Proposition equal;
  // In the rows that have its side.
  Proposition notNull;
  // An affinity that would leave it as it is.
  char affinity = SQLITE_AFF_BLOB;
  // Like random(), it can differ between a filter and another use, so a filter proves nothing of it.
  bool isErratic = false;
  InstanceId instance = kNone;
  int column = 0;
  int firstCollated = kNone;
  int firstEdge = kNone;
};

// From `t.id = p.team_id`: two table columns are equal. Each has an edge to the other.
struct Edge {
  ValueId other;
  // Null for BINARY.
  const char* collation;
  bool comparesAsNumbers;
  Proposition applies;
  int next = kNone;
};

class Graph : public Implications {
 public:
  Graph() { append(sides_, {kNone, kProved, kProved}); }

  SideId addSide(SideId parent);
  const Side& side(SideId id) const { return sides_[id]; }
  bool isWithin(SideId inner, SideId outer) const;

  InstanceId addInstance(const Table* table, SideId side);
  const List<Instance>& instances() const { return instances_; }
  ValueId column(InstanceId instance, int index);
  // kNone unless the statement uses that column.
  ValueId findColumn(InstanceId instance, int index) const;

  ValueId addValue(SideId side, char affinity, bool isErratic = false);
  ValueId addConstant(SideId side, char affinity, bool isNeverNull);
  const Value& value(ValueId id) const { return values_[id]; }
  size_t valueCount() const { return values_.size(); }
  // `collation` is null for BINARY.
  Proposition equalUnder(ValueId id, const char* collation);

  void addEdge(ValueId from, Edge edge);
  const Edge& edge(int id) const { return edges_[id]; }

 private:
  struct Collated {
    const char* collation;
    Proposition equal;
    int next;
  };

  int slotOf(InstanceId instance, int index) const;

  List<Side> sides_;
  List<Instance> instances_;
  // For each instance, the values of its rowid and columns.
  List<ValueId> slots_;
  List<Value> values_;
  List<Collated> collated_;
  List<Edge> edges_;
};

}  // namespace origin::keys
