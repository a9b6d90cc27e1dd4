#include "analysis/keys/graph.h"

#include "analysis/engine/table_column.h"
#include "analysis/keys/table_keys.h"

namespace origin::keys {

Graph::Graph() {
  constexpr size_t kFew = 8;
  constexpr size_t kUsualValues = 24;
  constexpr size_t kUsualSlots = 128;
  sides_.reserve(kFew);
  instances_.reserve(kFew);
  values_.reserve(kUsualValues);
  slots_.reserve(kUsualSlots);
  sides_.push_back({kNone, kProved, kProved});
}

SideId Graph::addSide(SideId parent) {
  const Side added{parent, add(), add()};
  imply({added.present}, added.agreed);
  sides_.push_back(added);
  return static_cast<SideId>(sides_.size()) - 1;
}

bool Graph::isWithin(SideId inner, SideId outer) const {
  // A side is added after its parent.
  while (inner > outer) inner = sides_[inner].parent;
  return inner == outer;
}

InstanceId Graph::addInstance(const Table* table, SideId side) {
  instances_.push_back({table, side, add(), static_cast<int>(slots_.size())});
  slots_.resize(slots_.size() + 1 + table->nCol, kNone);
  return static_cast<InstanceId>(instances_.size()) - 1;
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
  const Claim identical = add();
  // Any affinity but BLOB stores 1 and 1.0 alike.
  const Claim equal = affinity > SQLITE_AFF_BLOB ? identical : add();
  const Claim notNull = isId || (!IsVirtual(table) && isNeverNull(table, index)) ? kProved : add();
  const bool isErratic = !isStoredInRow(table, index);
  if (!isErratic) imply({sameRow}, identical);
  if (equal != identical) imply({identical}, equal);
  if (isId) imply({sides_[side].agreed, equal}, sameRow);
  values_.push_back({side, identical, equal, notNull, affinity, isErratic, id, index});
  return slot = static_cast<ValueId>(values_.size()) - 1;
}

ValueId Graph::addValue(SideId side, char affinity, bool isErratic) {
  const Value added{side, add(), add(), add(), affinity, isErratic};
  imply({added.identical}, added.equal);
  values_.push_back(added);
  return static_cast<ValueId>(values_.size()) - 1;
}

Claim Graph::equalUnder(ValueId id, const char* collation) {
  Value& value = values_[id];
  if (!collation) return value.equal;
  // A collation compares only text.
  if (value.instance != kNone && isIntegerId(instances_[value.instance].table, value.column))
    return value.equal;
  for (int each = value.firstCollated; each != kNone; each = collated_[each].next) {
    if (sameName(collated_[each].collation, collation)) return collated_[each].equal;
  }
  const Claim equal = add();
  imply({value.equal}, equal);
  collated_.push_back({collation, equal, value.firstCollated});
  value.firstCollated = static_cast<int>(collated_.size()) - 1;
  return equal;
}

void Graph::addLink(ValueId from, Link link) {
  link.next = values_[from].firstLink;
  values_[from].firstLink = static_cast<int>(links_.size());
  links_.push_back(link);
}

}  // namespace origin::keys
