#include "analysis/keys/graph.h"

#include "analysis/engine/table_column.h"
#include "analysis/keys/table_keys.h"

namespace origin::keys {

SideId Graph::addSide(SideId parent) {
  const Side added{parent, add(), add()};
  imply(added.present, added.agreed);
  return append(sides_, added);
}

bool Graph::isWithin(SideId inner, SideId outer) const {
  // A side is added after its parent.
  while (inner > outer) inner = sides_[inner].parent;
  return inner == outer;
}

InstanceId Graph::addInstance(const Table* table, SideId side) {
  const int firstSlot = static_cast<int>(slots_.size());
  slots_.resize(firstSlot + 1 + table->nCol, kNone);
  return append(instances_, {table, side, add(), firstSlot});
}

int Graph::slotOf(InstanceId id, int index) const {
  const Instance& instance = instances_[id];
  return instance.firstSlot + (index == instance.table->iPKey ? 0 : index + 1);
}

ValueId Graph::findColumn(InstanceId instance, int index) const { return slots_[slotOf(instance, index)]; }

ValueId Graph::column(InstanceId id, int index) {
  ValueId& slot = slots_[slotOf(id, index)];
  if (slot != kNone) return slot;
  const auto [table, side, sameRow, firstSlot] = instances_[id];
  if (index == table->iPKey) index = kRowid;
  const bool isId = isIntegerId(table, index);
  const char affinity = isId               ? SQLITE_AFF_INTEGER
                        : IsVirtual(table) ? SQLITE_AFF_BLOB
                                           : table->aCol[index].affinity;
  const Proposition identical = add();
  // Any affinity but BLOB stores 1 and 1.0 alike.
  const Proposition equal = affinity > SQLITE_AFF_BLOB ? identical : add();
  const Proposition notNull = isId || (!IsVirtual(table) && isNeverNull(table, index)) ? kProved : add();
  const bool isErratic = !isStoredInRow(table, index);
  if (!isErratic) imply(sameRow, identical);
  if (equal != identical) imply(identical, equal);
  if (isId) imply({sides_[side].agreed, equal}, sameRow);
  return slot = append(values_, {side, identical, equal, notNull, affinity, isErratic, id, index});
}

ValueId Graph::addValue(SideId side, char affinity, bool isErratic) {
  const Value added{side, add(), add(), add(), affinity, isErratic};
  imply(added.identical, added.equal);
  return append(values_, added);
}

ValueId Graph::addConstant(SideId side, char affinity, bool isNeverNull) {
  if (side == kWholeStatement)
    return append(values_, {side, kProved, kProved, isNeverNull ? kProved : add(), affinity});
  const ValueId id = addValue(side, affinity);
  imply(sides_[side].agreed, values_[id].identical);
  if (isNeverNull) prove(values_[id].notNull);
  return id;
}

Proposition Graph::equalUnder(ValueId id, const char* collation) {
  Value& value = values_[id];
  if (!collation || holds(value.equal)) return value.equal;
  // A collation compares only text.
  if (value.instance != kNone && isIntegerId(instances_[value.instance].table, value.column))
    return value.equal;
  for (int each = value.firstCollated; each != kNone; each = collated_[each].next) {
    if (sameName(collated_[each].collation, collation)) return collated_[each].equal;
  }
  const Proposition equal = add();
  imply(value.equal, equal);
  value.firstCollated = append(collated_, {collation, equal, value.firstCollated});
  return equal;
}

void Graph::addEdge(ValueId from, Edge edge) {
  edge.next = values_[from].firstEdge;
  values_[from].firstEdge = append(edges_, edge);
}

}  // namespace origin::keys
