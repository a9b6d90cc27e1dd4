#pragma once

#include <initializer_list>

#include "analysis/keys/short_list.h"

namespace origin::keys {

// A statement that has been proved, or not yet.
using Proposition = int;
constexpr Proposition kProved = 0;
// No element, in any of this folder's lists.
constexpr int kNone = -1;

// Rules of the form "if all of these, then that". A conclusion is drawn as soon as its last premise is
// proved, so rules can come in any order, and the work is linear in their size.
class Implications {
 public:
  Implications() { propositions_.add({true}); }

  Proposition add() { return propositions_.add({}); }
  bool holds(Proposition proposition) const { return propositions_[proposition].holds; }
  void prove(Proposition proposition);
  void imply(std::initializer_list<Proposition> premises, Proposition conclusion);
  void imply(Proposition premise, Proposition conclusion) {
    if (holds(conclusion)) return;
    if (holds(premise)) return prove(conclusion);
    propositions_[premise].firstUse =
        uses_.add({propositions_[premise].firstUse, static_cast<int>(uses_.size()), 1, conclusion});
  }
  // A proposition that holds once both of these do.
  Proposition both(Proposition first, Proposition second);

 private:
  struct State {
    bool holds = false;
    int firstUse = kNone;
    Proposition nextToFollow = kNone;
  };
  // A premise that is not yet proved. A rule's first one keeps the count for the rule.
  struct Use {
    int nextUse;
    int rule;
    int missing;
    Proposition conclusion;
  };

  ShortList<State, 64> propositions_;
  ShortList<Use, 48> uses_;
};

}  // namespace origin::keys
