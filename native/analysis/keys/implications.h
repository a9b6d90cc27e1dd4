#pragma once

#include <initializer_list>
#include <vector>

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
  Implications();

  Claim add() {
    claims_.emplace_back();
    return static_cast<Claim>(claims_.size()) - 1;
  }
  bool holds(Claim claim) const { return claims_[claim].holds; }
  void prove(Claim claim);
  void imply(std::initializer_list<Claim> premises, Claim conclusion) {
    imply(premises.begin(), premises.end(), conclusion);
  }
  void imply(const std::vector<Claim>& premises, Claim conclusion) {
    imply(premises.data(), premises.data() + premises.size(), conclusion);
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

  void imply(const Claim* first, const Claim* last, Claim conclusion);

  std::vector<State> claims_;
  std::vector<Use> uses_;
};

}  // namespace origin::keys
