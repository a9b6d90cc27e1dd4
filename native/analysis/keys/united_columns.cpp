#include "analysis/keys/united_columns.h"

#include <map>
#include <tuple>

namespace origin::keys {
namespace {

char sharedAffinity(char first, char second) {
  if (first == second) return first;
  return sqlite3IsNumericAffinity(first) && sqlite3IsNumericAffinity(second) ? SQLITE_AFF_NUMERIC
                                                                             : SQLITE_AFF_BLOB;
}

}  // namespace

UnitedColumns::UnitedColumns(Graph& graph, const List<ValueId>& firstArm) : graph_(graph) {
  shapes_.reserve(firstArm.size());
  for (const ValueId value : firstArm) shapes_.push_back(shapeOf(value));
}

UnitedColumns::Shape UnitedColumns::shapeOf(ValueId id) const {
  const Value& value = graph_.value(id);
  const Table* table = value.instance == kNone ? nullptr : graph_.instances()[value.instance].table;
  return {table, value.column, value.instance, value.affinity, value.isErratic};
}

bool UnitedColumns::addArm(const List<ValueId>& arm, const List<ValueId>& own) {
  const List<Shape> before = shapes_;
  // Each row is numbered by the first column that is read from it.
  std::map<std::tuple<int, bool, int>, int> rows;
  bool changed = false;
  for (size_t index = 0; index < shapes_.size(); index++) {
    const ValueId value = arm.at(index);
    const bool isOwn = !own.empty() && value >= own.front() && value <= own.back();
    const Shape other = isOwn ? before.at(value - own.front()) : shapeOf(value);
    Shape& shape = shapes_[index];
    if (shape.table != other.table || shape.column != other.column) shape.table = nullptr;
    if (shape.table) shape.row = rows.try_emplace({shape.row, isOwn, other.row}, index).first->second;
    shape.affinity = sharedAffinity(shape.affinity, other.affinity);
    shape.isErratic |= other.isErratic;
    const auto partsOf = [](const Shape& each) {
      return std::tie(each.table, each.row, each.affinity, each.isErratic);
    };
    changed |= partsOf(shape) != partsOf(before[index]);
  }
  return changed;
}

List<ValueId> UnitedColumns::enter(SideId side, Proposition sameRow) {
  std::map<int, InstanceId> instances;
  List<ValueId> columns;
  columns.reserve(shapes_.size());
  for (const Shape& shape : shapes_) {
    if (shape.table) {
      const auto [entry, isNew] = instances.try_emplace(shape.row);
      // It has a side of its own, since an arm may have read it through an outer join.
      if (isNew) entry->second = graph_.addInstance(shape.table, graph_.addSide(side));
      columns.push_back(graph_.column(entry->second, shape.column));
    } else {
      columns.push_back(graph_.addValue(side, shape.affinity, shape.isErratic));
    }
    if (!shape.isErratic) graph_.imply(sameRow, graph_.value(columns.back()).identical);
  }
  return columns;
}

}  // namespace origin::keys
