#include "analysis/rules/value_sets.h"

#include <algorithm>
#include <set>

#include "sqlite/budget.h"

namespace origin {

ValueSet ValueSets::single(std::optional<Constant> constant) {
  if (!constant || !mayCopy(constant->value)) return {};
  if (constants_.empty()) constants_.reserve(8);
  constants_.push_back(std::move(*constant));
  return {graph_.single(static_cast<int>(constants_.size() - 1)), constants_.back().type, false};
}

ValueSet ValueSets::truth() {
  if (truth_.isOpen) {
    const ValueSet no = single(Constant{0.0, kInteger});
    truth_ = unite(no, single(Constant{1.0, kInteger}));
  }
  return truth_;
}

ValueSet ValueSets::unite(ValueSet first, ValueSet second) {
  if (first.isOpen || second.isOpen) return {};
  return {graph_.unite(first.members, second.members), static_cast<Types>(first.types | second.types), false};
}

ValueSet ValueSets::intersect(ValueSet first, ValueSet second) {
  if (first.isOpen) return second;
  return second.isOpen || first.members == second.members ? first : select(first, second, true);
}

ValueSet ValueSets::subtract(ValueSet first, ValueSet second) {
  return first.isOpen || second.isOpen ? first : select(first, second, false);
}

ValueSet ValueSets::map(ValueSet set,
                        const std::function<std::optional<Constant>(const Constant&)>& convert) {
  if (set.isOpen) return set;
  ValueSet converted = ValueSet::empty();
  for (const int member : distinctMembers(set)) {
    Constant constant = constants_[member];
    // The same number may also be in the set as a real.
    if (constant.type == kInteger && (set.types & kReal)) constant.type = kReal;
    converted = unite(converted, single(convert(constant)));
  }
  return converted;
}

bool ValueSets::hasGrown(ValueSet earlier, ValueSet later) {
  if (earlier.isOpen || later.isOpen) return !earlier.isOpen;
  return earlier.types != later.types || distinctMembers(earlier).size() != distinctMembers(later).size();
}

ValueList ValueSets::list(ValueSet set) {
  if (set.isOpen) return std::nullopt;
  const List<int> members = distinctMembers(set);
  if (members.size() > kMostListed) return std::nullopt;
  List<ListedValue> values;
  values.reserve(members.size());
  for (const int member : members) {
    if (!mayCopy(constants_[member].value)) return std::nullopt;
    values.push_back(constants_[member].value);
  }
  return values;
}

List<int> ValueSets::distinctMembers(ValueSet set) {
  List<int> members = graph_.members(set.members);
  if (members.size() < 2) return members;
  const auto isLess = [&](int first, int second) {
    return constants_[first].value < constants_[second].value;
  };
  std::set<int, decltype(isLess)> seen(isLess);
  const auto isRepeated = [&](int member) {
    budget::checkStackAndTime();
    return !seen.insert(member).second;
  };
  members.erase(std::remove_if(members.begin(), members.end(), isRepeated), members.end());
  return members;
}

ValueSet ValueSets::select(ValueSet from, ValueSet other, bool inOther) {
  std::set<ListedValue> others;
  for (const int member : distinctMembers(other)) others.insert(constants_[member].value);
  ValueSet selected{FlowGraph::kEmpty, from.types, false};
  for (const int member : distinctMembers(from)) {
    if ((others.count(constants_[member].value) != 0) != inOther) continue;
    selected.members = graph_.unite(selected.members, graph_.single(member));
  }
  return selected;
}

bool ValueSets::mayCopy(const ListedValue& value) {
  const auto* text = std::get_if<std::string>(&value);
  if (!text) return true;
  if (text->size() > bytesLeft_) return false;
  bytesLeft_ -= text->size();
  return true;
}

}  // namespace origin
