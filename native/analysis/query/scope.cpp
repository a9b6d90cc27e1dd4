#include "analysis/query/scope.h"

#include <algorithm>

namespace origin {

bool Scope::proves(const Claim& claim) const {
  return std::binary_search(filtered.begin(), filtered.end(), claim);
}

bool Scope::canLackAll(const List<int>& cursors) const {
  bool joinHasRow = true;
  for (const FromItem& item : items) {
    const bool present = std::find(cursors.begin(), cursors.end(), item.cursor) == cursors.end();
    if (!present && item.alwaysPresent) return false;
    if (&item == &items.front()) {
      joinHasRow = present;
    } else {
      joinHasRow = (joinHasRow && (present || item.isOptional())) || (present && item.makesEarlierOptional());
    }
  }
  return joinHasRow;
}

}  // namespace origin
