#include "analysis/rules/literals.h"

#include <cstring>

namespace origin {
namespace {

// Dates run from the year 0 to 9999. The digit limits keep any one shift under 300 years.
bool isSmallShift(const char* modifier) {
  if (*modifier == '+' || *modifier == '-') modifier++;
  const size_t digits = std::strspn(modifier, "0123456789");
  if (digits == 0 || modifier[digits] != ' ') return false;
  const char* unit = modifier + digits + 1;
  if (isOneOf(unit, {"year", "years"})) return digits <= 2;
  if (isOneOf(unit, {"month", "months"})) return digits <= 3;
  return digits <= 5 &&
         isOneOf(unit, {"day", "days", "hour", "hours", "minute", "minutes", "second", "seconds"});
}

bool isHarmlessModifier(const char* modifier) {
  return isSmallShift(modifier) || sqlite3_strglob("weekday [0-6]", modifier) == 0 ||
         isOneOf(modifier, {"localtime", "utc", "subsec", "subsecond", "start of day", "start of month",
                            "start of year", "ceiling", "floor"});
}

}  // namespace

Types typeOfIntegerLiteral(const Expr* expr, bool negated) {
  if (ExprHasProperty(expr, EP_IntValue)) return kInteger;
  constexpr int kOnlyFitsNegated = 3;
  i64 value = 0;
  const int fit = sqlite3DecOrHexToI64(expr->u.zToken, &value);
  return fit == 0 || (fit == kOnlyFitsNegated && negated) ? kInteger : kReal;
}

std::optional<double> constantNumber(const Expr* expr) {
  expr = withoutCollate(expr);
  switch (expr->op) {
    case TK_INTEGER:
      if (ExprHasProperty(expr, EP_IntValue)) return expr->u.iValue;
      if (i64 value = 0; sqlite3DecOrHexToI64(expr->u.zToken, &value) == 0) return static_cast<double>(value);
      [[fallthrough]];
    case TK_FLOAT: {
      double value = 0;
      sqlite3AtoF(expr->u.zToken, &value);
      return value;
    }
    case TK_UPLUS: return constantNumber(expr->pLeft);
    case TK_UMINUS:
      if (const auto value = constantNumber(expr->pLeft)) return -*value;
      return std::nullopt;
    case TK_CAST:
      if (sqlite3AffinityType(expr->u.zToken, nullptr) != SQLITE_AFF_REAL) return std::nullopt;
      return constantNumber(expr->pLeft);
    case TK_STAR: {
      const auto right = constantNumber(expr->pRight);
      const auto left = right ? constantNumber(expr->pLeft) : std::nullopt;
      if (left) return *left * *right;
      return std::nullopt;
    }
    default: return std::nullopt;
  }
}

const char* constantText(const Expr* expr) {
  expr = withoutCollate(expr);
  return expr->op == TK_STRING ? expr->u.zToken : nullptr;
}

bool isValidMoment(const ExprList* arguments, int first) {
  constexpr int kMostModifiers = 6;
  if (countOf(arguments) > first + 1 + kMostModifiers) return false;
  for (int index = first; index < countOf(arguments); index++) {
    const char* text = constantText(arguments->a[index].pExpr);
    if (!text) return false;
    if (index == first ? !isOneOf(text, {"now", "subsec", "subsecond"}) : !isHarmlessModifier(text))
      return false;
  }
  return true;
}

bool isValidDateFormat(const Expr* format) {
  const char* text = constantText(format);
  if (!text) return false;
  for (text = std::strchr(text, '%'); text; text = std::strchr(text + 2, '%')) {
    if (!text[1] || !std::strchr("deFfGgHIjJklMmPpRSsTUuVWwY%", text[1])) return false;
  }
  return true;
}

bool isProductiveFormat(const Expr* format) {
  const char* text = constantText(format);
  if (!text || *text != '%') return text && *text;
  text += 1 + std::strspn(text + 1, "-+ #!,0");
  text += std::strspn(text, "0123456789");
  if (*text == '.') text += 1 + std::strspn(text + 1, "0123456789");
  return *text && std::strchr("diuxXofeEgGsqQw%", *text);
}

}  // namespace origin
