// The triggers that a write fires.
#include <algorithm>

#include "analysis/access/writes.h"

namespace origin::tracing {
namespace {

int eventOf(Action action) {
  if (action == Action::kInsert) return TK_INSERT;
  return action == Action::kUpdate ? TK_UPDATE : TK_DELETE;
}

bool watchesAny(const Trigger* trigger, const std::vector<std::string>& names) {
  return !trigger->pColumns || std::any_of(names.begin(), names.end(), [&](const std::string& name) {
    return sqlite3IdListIndex(trigger->pColumns, name.c_str()) >= 0;
  });
}

}  // namespace

std::vector<const Trigger*> Writes::triggersOf(const Mutation& write) {
  std::vector<const Trigger*> triggers;
  // Those in temp too.
  for (const Trigger* trigger = sqlite3TriggerList(trace_.resolver.parse(), write.table); trigger;
       trigger = trigger->pNext) {
    if (trigger->op == eventOf(write.action) && watchesAny(trigger, write.assignedNames))
      triggers.push_back(trigger);
  }
  return triggers;
}

void Writes::fire(Mutation& write, const Trigger* trigger) {
  FiredTrigger& fired = triggers_.try_emplace(trigger, trigger).first->second;
  write.triggers.push_back(&fired);
  fired.firedBy.push_back(&write);
  for (const auto& [isNew, column] : fired.neededColumns)
    isNew ? readNew(write, column) : readOld(write, column);
}

// Not when it is fired, since the resolver is then in the middle of another statement.
void Writes::resolveTrigger(FiredTrigger& fired, Table* table) {
  if (std::exchange(fired.isResolved, true)) return;
  const Trigger* trigger = fired.trigger;
  const auto begin = [&]() -> QueryReads& {
    trace_.resolver.begin(nullptr, trigger, table);
    QueryReads& query = tables_.newQuery();
    query.onTriggerColumn = [this, &fired](bool isNew, int column) {
      if (!fired.neededColumns.emplace(isNew, column).second) return;
      for (const Mutation* write : fired.firedBy) isNew ? readNew(*write, column) : readOld(*write, column);
    };
    return query;
  };
  if (trigger->pWhen) {
    QueryReads& query = begin();
    if (const Select* condition = trace_.resolver.conditionOf(trigger)) query.needAll(condition);
  }
  for (const TriggerStep* original = trigger->step_list; original; original = original->pNext) {
    Step step(trace_.db, *original);
    QueryReads& query = begin();
    if (step.kind != TK_SELECT) {
      if (Mutation* write = addStep(step, query, Cause::kTrigger))
        fired.steps.emplace_back(write, step.onConflict);
    } else if (const Select* select = trace_.resolver.selectOf(step)) {
      query.needAll(select);
    }
  }
}

}  // namespace origin::tracing
