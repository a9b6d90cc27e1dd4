#pragma once

#include <cstdint>
#include <optional>

#include "analysis/records/list.h"

namespace origin {

// Sets of integers with a constant-time union, so that a chain of CTEs does not copy its sources at each
// link.
class FlowGraph {
 public:
  using Set = uint32_t;
  static constexpr Set kEmpty = 0;

  FlowGraph();

  Set single(int member);
  Set unite(Set first, Set second);
  // A set that can be used before its members are known, even as a part of itself.
  Set placeholder();
  void extend(Set placeholder, Set more);

  // Unset unless `set` came from `single`.
  std::optional<int> onlyMember(Set set) const;
  // In order of first appearance. Each `single` set counts once.
  List<int> members(Set set);
  // The same, into a vector that is used again.
  void readMembers(Set set, List<int>& found);

 private:
  struct Node {
    int member;
    Set first;
    Set second;
    uint32_t lastVisit;
  };
  Set add(int member, Set first, Set second);

  List<Node> nodes_;
  List<Set> pending_;
  uint32_t visit_ = 0;
};

}  // namespace origin
