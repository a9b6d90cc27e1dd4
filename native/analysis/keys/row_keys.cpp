// Finds, for each table instance that the result reads, a unique key whose columns the result holds.
#include "analysis/keys/row_keys.h"

#include <optional>

#include "analysis/keys/key_choice.h"

namespace origin::keys {
namespace {

class KeyFinder {
 public:
  explicit KeyFinder(Dependencies& dependencies)
      : dependencies_(dependencies), graph_(dependencies.graph()), marks_(graph_.valueCount()) {
    const List<ValueId>& columns = dependencies.columns();
    for (int position = static_cast<int>(columns.size()); position-- > 0;) {
      if (columns[position] != kNone) marks_[columns[position]].position = position;
    }
  }

  // Empty if there is none.
  List<KeyPart> keyOf(InstanceId instance) {
    return chooseKey(graph_.instances()[instance].table,
                     [&](int column) { return holderOf(instance, column); });
  }

 private:
  struct Mark {
    // The first result column that is this value.
    int position = kNone;
    bool isReached = false;
  };

  int holderOf(InstanceId instance, int column) {
    const ValueId value = graph_.findColumn(instance, column);
    const int position = value == kNone ? kNone : positionOf(value);
    // If IN has turned '1' into 1, `WHERE key = 1` is sure to find the row only in a numeric column.
    if (position == kNone || sqlite3IsNumericAffinity(graph_.value(value).affinity)) return position;
    return convertsInPlace() ? kNone : position;
  }

  // The result column that is this key column, or else the nearest that a search of the key column would find
  // equal.
  int positionOf(ValueId wanted) {
    const Value& key = graph_.value(wanted);
    if (marks_[wanted].position != kNone || key.firstEdge == kNone) return marks_[wanted].position;
    const char* collation = collationOfColumn(graph_.instances()[key.instance].table, key.column);
    int position = kNone;
    List<ValueId> reached(1, wanted);
    marks_[wanted].isReached = true;
    for (size_t next = 0; next < reached.size() && position == kNone; next++) {
      position = marks_[reached[next]].position;
      for (int id = graph_.value(reached[next]).firstEdge; id != kNone; id = graph_.edge(id).next) {
        const Edge& edge = graph_.edge(id);
        if (marks_[edge.other].isReached || !graph_.holds(edge.applies)) continue;
        if (!isAsStrict(edge.collation, collation)) continue;
        if (edge.comparesAsNumbers && !sqlite3IsNumericAffinity(key.affinity)) continue;
        marks_[edge.other].isReached = true;
        reached.push_back(edge.other);
      }
    }
    for (const ValueId value : reached) marks_[value].isReached = false;
    return position;
  }

  bool convertsInPlace() {
    if (!convertsInPlace_) convertsInPlace_ = dependencies_.convertsInPlace();
    return *convertsInPlace_;
  }

  Dependencies& dependencies_;
  const Graph& graph_;
  List<Mark> marks_;
  std::optional<bool> convertsInPlace_;
};

}  // namespace

RowKeys findRowKeys(Dependencies& dependencies) {
  const Graph& graph = dependencies.graph();
  KeyFinder finder(dependencies);
  RowKeys keys;
  List<int> firstColumnOf(graph.instances().size(), kNone);
  const List<ValueId>& columns = dependencies.columns();
  for (size_t index = 0; index < columns.size(); index++) {
    const Value* value = columns[index] == kNone ? nullptr : &graph.value(columns[index]);
    if (!value || value->instance == kNone || value->isErratic) continue;
    int& first = firstColumnOf[value->instance];
    if (first != kNone) {
      if (!keys.links.empty()) keys.links[index] = keys.links[first];
      continue;
    }
    first = static_cast<int>(index);
    List<KeyPart> key = finder.keyOf(value->instance);
    if (key.empty()) continue;
    keys.links.resize(columns.size());
    keys.links[index] = keys.add(std::move(key));
  }
  return keys;
}

}  // namespace origin::keys
