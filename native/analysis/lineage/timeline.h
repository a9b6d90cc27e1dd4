#pragma once

#include <list>
#include <vector>

#include "analysis/access/mutation.h"
#include "analysis/records/list.h"

namespace origin::tracing {

// A tick of a clock that runs through the statement once.
using Time = int;

// A mutation's place in the statement.
struct Event {
  const Mutation& write;
  // Its place in Timeline::events.
  size_t index;
  // Whose NEW and OLD it sees.
  const FiredTrigger* trigger;
  // For an upsert's update, the insert that `excluded` stands for.
  const Event* insert;
  bool isOneRow;
  // All that it sets off lies between `start` and `end`.
  Time start = 0;
  Time stored = 0;
  Time end = 0;
};

// As INSERT … VALUES (1, 2) does.
inline bool givesOneRow(const Mutation& write) {
  return write.action == Action::kInsert &&
         (!write.rows || (!write.rows->pPrior && write.rows->pSrc->nSrc == 0));
}

// Puts a statement's mutations in the order in which they happen. Each has one place, so a stretch that can
// happen again, for another row or another firing, is a loop: any part of it may come after any other.
class Timeline {
 public:
  Timeline(Trace& trace, const Mutation& statement, bool isOneRow);

  const auto& events() const { return events_; }
  // The latest time that can come before `time`.
  Time horizonOf(Time time) const;
  // These three go by the settled mutation: see Mutation::settled.
  const List<const Event*>& eventsOf(const Mutation* settled) const { return sharers_.at(settled); }
  const List<const Mutation*>& causesOf(const FiredTrigger* trigger) const {
    return visits_.at(trigger).causes;
  }
  const List<const Mutation*>& causesOf(const Mutation* keyAction) const {
    return visits_.at(keyAction).causes;
  }

 private:
  // Of a trigger or a mutation.
  struct Visit {
    Time start = 0;
    bool isOpen = false;
    bool recurs = false;
    List<const Mutation*> causes;
  };
  struct Loop {
    Time start;
    Time end;
  };

  void add(const Mutation& write, const FiredTrigger* trigger, const Event* insert, bool isOneRow);
  void addEffects(Event& event);
  void fire(const Mutation& cause, int timing);
  void follow(const Mutation& cause, const std::vector<const Mutation*>& writes);
  void inAnyOrder(size_t count);

  bool enter(Visit& visit);
  void leave(Visit& visit);
  void repeatFrom(Time start);

  Trace& trace_;
  Time now_ = 0;
  std::list<Event, ArenaAllocator<Event>> events_;
  Map<const void*, Visit> visits_;
  Map<const Mutation*, List<const Event*>> sharers_;
  // In order, and apart.
  List<Loop> loops_;
};

}  // namespace origin::tracing
