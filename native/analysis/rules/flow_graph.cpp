#include "analysis/rules/flow_graph.h"

namespace origin {
namespace {
constexpr int kNoMember = -1;
}

FlowGraph::FlowGraph() {
  nodes_.reserve(32);
  placeholder();  // Takes the place of kEmpty.
}

FlowGraph::Set FlowGraph::single(int member) { return add(member, kEmpty, kEmpty); }

FlowGraph::Set FlowGraph::unite(Set first, Set second) {
  if (first == kEmpty || first == second) return second;
  return second == kEmpty ? first : add(kNoMember, first, second);
}

FlowGraph::Set FlowGraph::placeholder() { return add(kNoMember, kEmpty, kEmpty); }

void FlowGraph::extend(Set placeholder, Set more) {
  const Set all = unite(nodes_[placeholder].first, more);
  nodes_[placeholder].first = all;
}

std::optional<int> FlowGraph::onlyMember(Set set) const {
  if (nodes_[set].member == kNoMember) return std::nullopt;
  return nodes_[set].member;
}

List<int> FlowGraph::members(Set set) {
  List<int> found;
  readMembers(set, found);
  return found;
}

void FlowGraph::readMembers(Set set, List<int>& found) {
  found.clear();
  if (set == kEmpty) return;
  found.reserve(8);
  if (nodes_[set].member != kNoMember) return found.push_back(nodes_[set].member);
  visit_++;
  pending_.reserve(8);
  pending_.assign(1, set);
  while (!pending_.empty()) {
    Node& node = nodes_[pending_.back()];
    pending_.pop_back();
    if (node.lastVisit == visit_) continue;
    node.lastVisit = visit_;
    if (node.member != kNoMember) found.push_back(node.member);
    if (node.second != kEmpty) pending_.push_back(node.second);
    if (node.first != kEmpty) pending_.push_back(node.first);
  }
}

FlowGraph::Set FlowGraph::add(int member, Set first, Set second) {
  nodes_.push_back({member, first, second, 0});
  return static_cast<Set>(nodes_.size() - 1);
}

}  // namespace origin
