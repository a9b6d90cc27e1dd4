#pragma once

#include <initializer_list>

#include "analysis/keys/short_list.h"

namespace origin::keys {

// A statement that has been proved, or not yet.
using Claim = int;
constexpr Claim kProved = 0;
// No element, in any of this folder's lists.
constexpr int kNone = -1;

// Rules of the form "if all of these, then that". A conclusion is drawn as soon as its last premise is
// proved, so rules can come in any order, and the work is linear in their size.
class Implications {
 public:
  Implications() { claims_.add({true}); }

  Claim add() { return claims_.add({}); }
  bool holds(Claim claim) const { return claims_[claim].holds; }
  void prove(Claim claim);
  void imply(std::initializer_list<Claim> premises, Claim conclusion);
  void imply(Claim premise, Claim conclusion) {
    if (holds(conclusion)) return;
    if (holds(premise)) return prove(conclusion);
    claims_[premise].firstUse =
        uses_.add({claims_[premise].firstUse, static_cast<int>(uses_.size()), 1, conclusion});
  }
  // A claim that holds once both of these do.
  Claim both(Claim first, Claim second);

 private:
  struct State {
    bool holds = false;
    int firstUse = kNone;
    Claim nextToFollow = kNone;
  };
  // A premise that is not yet proved. A rule's first one keeps the count for the rule.
  struct Use {
    int nextUse;
    int rule;
    int missing;
    Claim conclusion;
  };

  ShortList<State, 64> claims_;
  ShortList<Use, 48> uses_;
};

}  // namespace origin::keys
