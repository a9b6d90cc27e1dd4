#pragma once

#include <initializer_list>

#include "analysis/records/list.h"

namespace origin::keys {

// Such as "the two rows have the same t.id". It has been proved, or not yet.
using Proposition = int;
constexpr Proposition kProved = 0;
// No element, in any of this folder's lists.
constexpr int kNone = -1;

// Returns its index.
template <typename Element>
int append(List<Element>& list, const Element& element) {
  if (list.empty()) list.reserve(16);
  list.push_back(element);
  return static_cast<int>(list.size() - 1);
}

// Rules of the form "if all of these, then that". A conclusion is drawn as soon as its last premise is
// proved, so rules can come in any order, and the work is linear in their size.
class Implications {
 public:
  Implications() { append(propositions_, {true}); }

  Proposition add() { return append(propositions_, {}); }
  bool holds(Proposition proposition) const { return propositions_[proposition].holds; }
  void prove(Proposition proposition);
  void imply(std::initializer_list<Proposition> premises, Proposition conclusion);
  void imply(Proposition premise, Proposition conclusion) {
    if (holds(conclusion)) return;
    if (holds(premise)) return prove(conclusion);
    propositions_[premise].firstUse =
        append(uses_, {propositions_[premise].firstUse, static_cast<int>(uses_.size()), 1, conclusion});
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

  List<State> propositions_;
  List<Use> uses_;
};

}  // namespace origin::keys
