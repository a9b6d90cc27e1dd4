#include "analysis/keys/implications.h"

namespace origin::keys {

void Implications::prove(Proposition proposition) {
  if (holds(proposition)) return;
  propositions_[proposition].holds = true;
  while (proposition != kNone) {
    Proposition next = propositions_[proposition].nextToFollow;
    for (int use = propositions_[proposition].firstUse; use != kNone; use = uses_[use].nextUse) {
      Use& rule = uses_[uses_[use].rule];
      if (--rule.missing > 0 || holds(rule.conclusion)) continue;
      propositions_[rule.conclusion].holds = true;
      propositions_[rule.conclusion].nextToFollow = next;
      next = rule.conclusion;
    }
    proposition = next;
  }
}

void Implications::imply(std::initializer_list<Proposition> premises, Proposition conclusion) {
  if (holds(conclusion)) return;
  const int rule = static_cast<int>(uses_.size());
  int missing = 0;
  for (const Proposition premise : premises) {
    if (holds(premise)) continue;
    uses_.push_back({propositions_[premise].firstUse, rule, 0, conclusion});
    propositions_[premise].firstUse = rule + missing++;
  }
  if (missing == 0) return prove(conclusion);
  uses_[rule].missing = missing;
}

Proposition Implications::both(Proposition first, Proposition second) {
  if (holds(first)) return second;
  if (holds(second)) return first;
  const Proposition proposition = add();
  imply({first, second}, proposition);
  return proposition;
}

}  // namespace origin::keys
