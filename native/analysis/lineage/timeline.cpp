// The work that is queued last is done first, so each function here queues its parts from last to first.
#include "analysis/lineage/timeline.h"

#include <algorithm>

namespace origin::tracing {

Timeline::Timeline(Trace& trace, const Mutation& statement, bool isOneRow) : trace_(trace) {
  add(statement, nullptr, nullptr, isOneRow);
  trace_.runTasks();
}

Time Timeline::horizonOf(Time time) const {
  const auto loop =
      std::partition_point(loops_.begin(), loops_.end(), [&](const Loop& each) { return each.end < time; });
  return loop != loops_.end() && loop->start <= time ? loop->end : time;
}

void Timeline::add(const Mutation& write, const FiredTrigger* trigger, const Event* insert, bool isOneRow) {
  Visit& visit = visits_[&write];
  if (!enter(visit)) return;
  Event& event = events_.emplace_back(Event{write, events_.size(), trigger, insert, isOneRow, visit.start});
  trace_.later([this, &event] {
    event.end = ++now_;
    // Its own reads stay outside this loop. INSERT … SELECT, for one, reads all before it writes.
    if (!event.isOneRow) repeatFrom(event.start + 1);
    leave(visits_[&event.write]);
  });
  List<const Event*>& sharers = sharers_[write.settled];
  sharers.push_back(&event);
  const bool setsOffMore = write.settled->setsOffMore();
  if (setsOffMore && sharers.size() == 1) return addEffects(event);
  event.stored = ++now_;
  if (setsOffMore) enter(visits_[&sharers.front()->write]);
}

void Timeline::addEffects(Event& event) {
  const Mutation& settled = *event.write.settled;
  trace_.later([this, &settled] { fire(settled, TRIGGER_AFTER); });
  trace_.later([this, &settled] { follow(settled, settled.keyActions); });
  trace_.later([this, &event] { event.stored = ++now_; });
  for (const Mutation* update : settled.upserts)
    trace_.later([this, update, &event] { add(*update, event.trigger, &event, true); });
  if (settled.replacement) trace_.later([this, &settled] { follow(settled, {settled.replacement}); });
  // SQLite keeps an INSTEAD OF trigger as a BEFORE one.
  fire(settled, TRIGGER_BEFORE);
}

void Timeline::fire(const Mutation& cause, int timing) {
  const auto isDue = [&](const FiredTrigger* fired) { return fired->trigger->tr_tm == timing; };
  inAnyOrder(std::count_if(cause.triggers.begin(), cause.triggers.end(), isDue));
  for (const FiredTrigger* fired : cause.triggers) {
    if (!isDue(fired)) continue;
    visits_[fired].causes.push_back(&cause);
    trace_.later([this, fired] {
      Visit& visit = visits_[fired];
      if (!enter(visit)) return;
      trace_.later([this, &visit] { leave(visit); });
      std::for_each(fired->steps.rbegin(), fired->steps.rend(), [&](const auto& step) {
        trace_.later([this, fired, write = step.first] { add(*write, fired, nullptr, givesOneRow(*write)); });
      });
    });
  }
}

void Timeline::follow(const Mutation& cause, const std::vector<const Mutation*>& writes) {
  inAnyOrder(writes.size());
  for (const Mutation* write : writes) {
    visits_[write].causes.push_back(&cause);
    trace_.later([this, write] { add(*write, nullptr, nullptr, false); });
  }
}

// Of the tasks that are queued next. SQLite promises no order among a table's triggers, or among its keys.
void Timeline::inAnyOrder(size_t count) {
  if (count > 1) trace_.later([this, start = ++now_] { repeatFrom(start); });
}

// False if it has been entered before, which makes a loop.
bool Timeline::enter(Visit& visit) {
  if (visit.start == 0) {
    visit.start = ++now_;
    return visit.isOpen = true;
  }
  visit.recurs |= visit.isOpen;
  repeatFrom(visit.start);
  return false;
}

void Timeline::leave(Visit& visit) {
  visit.isOpen = false;
  if (visit.recurs) repeatFrom(visit.start);
}

void Timeline::repeatFrom(Time start) {
  for (; !loops_.empty() && loops_.back().end >= start; loops_.pop_back())
    start = std::min(start, loops_.back().start);
  loops_.push_back({start, now_});
}

}  // namespace origin::tracing
