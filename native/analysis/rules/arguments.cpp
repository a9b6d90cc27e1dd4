#include "analysis/rules/arguments.h"

#include "analysis/rules/literals.h"

namespace origin {
namespace {

char letterAt(std::string_view takes, size_t index) {
  const size_t star = takes.find('*');
  if (index < std::min(star, takes.size())) return takes[index];
  if (star == std::string_view::npos) return 'a';
  const std::string_view repeated = takes.substr(star + 1);
  return repeated[(index - star) % repeated.size()];
}

// https://sqlite.org/lang_datefunc.html#modifiers
Types typesOfMoment(const ExprList* arguments, int index) {
  const char* modifier = index + 1 < arguments->nExpr ? constantText(arguments->a[index + 1].pExpr) : nullptr;
  return isOneOf(modifier, {"unixepoch", "julianday"}) ? kNumeric : kNumeric | kText;
}

}  // namespace

Argument argumentOf(const FunctionRule& rule, const ExprList* arguments, int index) {
  const char letter = letterAt(rule.takes, index);
  const bool isRequired = letter < 'a';
  switch (letter | 0x20) {
    case 'i': return {kInteger, isRequired};
    case 'n': return {kNumeric, isRequired};
    case 't': return {kText, isRequired};
    case 'b': return {kBlob, isRequired};
    case 's': return {kText | kBlob, isRequired};
    case 'k': return {kText | kInteger, isRequired};
    case 'm': return {typesOfMoment(arguments, index), isRequired};
    default: return {kAnyType, isRequired};
  }
}

bool takesMoment(const FunctionRule& rule) { return rule.takes.find('m') != std::string_view::npos; }

}  // namespace origin
