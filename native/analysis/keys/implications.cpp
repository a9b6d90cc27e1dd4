#include "analysis/keys/implications.h"

namespace origin::keys {

void Implications::prove(Claim claim) {
  if (holds(claim)) return;
  claims_[claim].holds = true;
  while (claim != kNone) {
    Claim next = claims_[claim].nextToFollow;
    for (int use = claims_[claim].firstUse; use != kNone; use = uses_[use].nextUse) {
      Use& rule = uses_[uses_[use].rule];
      if (--rule.missing > 0 || holds(rule.conclusion)) continue;
      claims_[rule.conclusion].holds = true;
      claims_[rule.conclusion].nextToFollow = next;
      next = rule.conclusion;
    }
    claim = next;
  }
}

void Implications::imply(std::initializer_list<Claim> premises, Claim conclusion) {
  if (holds(conclusion)) return;
  const int rule = static_cast<int>(uses_.size());
  int missing = 0;
  for (const Claim premise : premises) {
    if (holds(premise)) continue;
    uses_.add({claims_[premise].firstUse, rule, 0, conclusion});
    claims_[premise].firstUse = rule + missing++;
  }
  if (missing == 0) return prove(conclusion);
  uses_[rule].missing = missing;
}

Claim Implications::both(Claim first, Claim second) {
  if (holds(first)) return second;
  if (holds(second)) return first;
  const Claim claim = add();
  imply({first, second}, claim);
  return claim;
}

}  // namespace origin::keys
