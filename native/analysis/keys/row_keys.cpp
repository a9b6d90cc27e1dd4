// Finds, for each table instance that the result reads, a unique key whose columns the result holds.
#include "analysis/keys/row_keys.h"

#include <optional>
#include <tuple>

#include "analysis/engine/table_column.h"
#include "analysis/keys/table_keys.h"
#include "analysis/keys/terms.h"

namespace origin::keys {
namespace {

const char* collationOfColumn(const Table* table, int index) {
  return index == kRowid ? nullptr : unlessBinary(sqlite3ColumnColl(&table->aCol[index]));
}

// Whether `WHERE column = value AND …`, which compares as the columns do, finds one row at most.
bool findsOneRow(const Index* index) {
  if (!IsUniqueIndex(index)) return false;
  const Table* table = index->pTable;
  const i16* const first = index->aiColumn;
  const i16* const last = first + index->nKeyCol;
  for (const i16* column = first; column != last; column++) {
    if (*column == XN_EXPR) return false;
    if (!isAsStrict(collationOfColumn(table, *column), index->azColl[column - first])) return false;
  }
  // It can find the rows that a partial index leaves out, unless those are the ones with a NULL in the key.
  bool coversEveryKey = true;
  forEachTerm(index->pPartIdxWhere, [&](const Expr* term) {
    coversEveryKey &= term->op == TK_NOTNULL && term->pLeft->op == TK_COLUMN &&
                      std::find(first, last, term->pLeft->iColumn) != last;
  });
  return coversEveryKey;
}

// Less is better: the primary key, then one that is never NULL, then a short one.
auto rankOf(const Index* index) {
  const auto canBeNull = [&](int column) { return !isNeverNull(index->pTable, column); };
  return std::make_tuple(!IsPrimaryKeyIndex(index),
                         std::any_of(index->aiColumn, index->aiColumn + index->nKeyCol, canBeNull),
                         index->nKeyCol);
}

class KeyFinder {
 public:
  explicit KeyFinder(Dependencies& dependencies)
      : dependencies_(dependencies), graph_(dependencies.graph()), marks_(graph_.valueCount(), {}) {
    const std::vector<ValueId>& columns = dependencies.columns();
    for (int position = static_cast<int>(columns.size()); position-- > 0;) {
      if (columns[position] != kNone) marks_[columns[position]].position = position;
    }
  }

  // Empty if there is none.
  std::vector<KeyPart> keyOf(InstanceId instance) {
    const Table* table = graph_.instances()[instance].table;
    std::vector<KeyPart> best;
    for (const int id : {aliasOfVirtualRowid(table), kRowid}) {
      if (isIntegerId(table, id) && addPart(best, instance, id)) return best;
    }
    const Index* chosen = nullptr;
    // SQLite lists the newest index first, so of two that are as good, the later is the one declared first.
    for (const Index* index = firstIndexOf(table); index; index = index->pNext) {
      if (!findsOneRow(index) || (chosen && rankOf(chosen) < rankOf(index))) continue;
      std::vector<KeyPart> key;
      const auto isHeld = [&](const i16& column) {
        const i16* const first = index->aiColumn;
        return std::find(first, &column, column) != &column || addPart(key, instance, column);
      };
      if (!std::all_of(index->aiColumn, index->aiColumn + index->nKeyCol, isHeld)) continue;
      best = std::move(key);
      chosen = index;
    }
    return best;
  }

 private:
  struct Mark {
    // The first result column that is this value.
    int position = kNone;
    bool isReached = false;
  };

  bool addPart(std::vector<KeyPart>& key, InstanceId instance, int column) {
    const ValueId value = graph_.findColumn(instance, column);
    const int position = value == kNone ? kNone : positionOf(value);
    if (position == kNone) return false;
    // A column of a numeric affinity undoes the conversion when it is searched.
    if (!sqlite3IsNumericAffinity(graph_.value(value).affinity) && convertsInPlace()) return false;
    key.push_back({nameOfColumn(graph_.instances()[instance].table, column), static_cast<size_t>(position)});
    return true;
  }

  // The result column that is this key column, or else the nearest that a search of the key column would find
  // equal.
  int positionOf(ValueId wanted) {
    const Value& key = graph_.value(wanted);
    if (marks_[wanted].position != kNone || key.firstLink == kNone) return marks_[wanted].position;
    const char* collation = collationOfColumn(graph_.instances()[key.instance].table, key.column);
    int position = kNone;
    std::vector<ValueId> reached{wanted};
    marks_[wanted].isReached = true;
    for (size_t next = 0; next < reached.size() && position == kNone; next++) {
      position = marks_[reached[next]].position;
      for (int id = graph_.value(reached[next]).firstLink; id != kNone; id = graph_.link(id).next) {
        const Link& link = graph_.link(id);
        if (marks_[link.other].isReached || !graph_.holds(link.applies)) continue;
        if (!isAsStrict(link.collation, collation)) continue;
        if (link.comparesAsNumbers && !sqlite3IsNumericAffinity(key.affinity)) continue;
        marks_[link.other].isReached = true;
        reached.push_back(link.other);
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
  ShortList<Mark, 24> marks_;
  std::optional<bool> convertsInPlace_;
};

}  // namespace

RowKeys findRowKeys(Dependencies& dependencies) {
  const Graph& graph = dependencies.graph();
  KeyFinder finder(dependencies);
  RowKeys keys;
  ShortList<int, 8> firstColumnOf(graph.instances().size(), kNone);
  const std::vector<ValueId>& columns = dependencies.columns();
  for (size_t index = 0; index < columns.size(); index++) {
    const Value* value = columns[index] == kNone ? nullptr : &graph.value(columns[index]);
    if (!value || value->instance == kNone || value->isErratic) continue;
    int& first = firstColumnOf[value->instance];
    if (first != kNone) {
      if (!keys.empty()) keys[index] = keys[first];
      continue;
    }
    first = static_cast<int>(index);
    std::vector<KeyPart> key = finder.keyOf(value->instance);
    if (key.empty()) continue;
    keys.resize(columns.size());
    keys[index] = std::move(key);
  }
  return keys;
}

}  // namespace origin::keys
