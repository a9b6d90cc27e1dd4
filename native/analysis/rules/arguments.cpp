#include "analysis/rules/arguments.h"

#include <cstring>

#include "analysis/rules/literals.h"
#include "analysis/rules/virtual_tables.h"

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

// What suits the value at `position`, from 1: https://sqlite.org/printf.html#formatting_details
Types typesOfFormatted(const char* format, int position) {
  while (format && (format = std::strchr(format, '%'))) {
    for (format++; *format && std::strchr("-+ #!,.*0123456789l", *format); format++) {
      if (*format == '*' && --position == 0) return kInteger;
    }
    const char conversion = *format++;
    if (!conversion) break;
    if (conversion == '%' || conversion == 'n' || --position > 0) continue;
    if (std::strchr("diuxXop", conversion)) return kInteger;
    if (std::strchr("feEgG", conversion)) return kNumeric;
    return std::strchr("szqQwc", conversion) ? kText : kAnyType;
  }
  return kAnyType;
}

// FTS3 and FTS5 each have a snippet(), with its arguments in another order.
std::string_view lettersOf(const FunctionRule& rule, const Expr* call) {
  if (!rule.fromModule || !sameName(call->u.zToken, "snippet")) return rule.takes;
  const Expr* first = call->x.pList->a[0].pExpr;
  if (first->op != TK_COLUMN || !IsVirtual(first->y.pTab)) return rule.takes;
  return isFts3(first->y.pTab) ? "aTTTII" : "aITTTI";
}

}  // namespace

Argument argumentOf(const FunctionRule& rule, const Expr* call, int index) {
  const ExprList* arguments = call->x.pList;
  const char letter = letterAt(lettersOf(rule, call), index);
  const bool isRequired = letter < 'a';
  switch (letter | 0x20) {
    case 'i': return {kInteger, isRequired};
    case 'n': return {kNumeric, isRequired};
    case 't': return {kText, isRequired};
    case 'b': return {kBlob, isRequired};
    case 's': return {kText | kBlob, isRequired};
    case 'k': return {kText | kInteger, isRequired};
    case 'm': return {typesOfMoment(arguments, index), isRequired};
    case 'f': return {typesOfFormatted(constantText(arguments->a[0].pExpr), index), isRequired, true};
    default: return {kAnyType, isRequired};
  }
}

bool takesMoment(const FunctionRule& rule) { return rule.takes.find('m') != std::string_view::npos; }

}  // namespace origin
