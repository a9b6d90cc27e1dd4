#include "analysis/rules/value_rules.h"

#include <cmath>
#include <memory>
#include <new>

#include "analysis/rules/literals.h"
#include "analysis/rules/type_rules.h"

namespace origin {
namespace {

// A larger integer reaches JavaScript as a bigint, and an affinity can turn a larger real into one.
constexpr double kLargestListed = 9007199254740991.0;

std::optional<Constant> listedNumber(double number, Types type) {
  if (!(std::abs(number) <= kLargestListed)) return std::nullopt;
  // JSON has no -0.
  return Constant{number == 0 ? 0.0 : number, type};
}

// Unset unless SQLite takes all of the text for a number.
std::optional<double> numberSpelledBy(const std::string& text) {
  const std::unique_ptr<sqlite3_value, void (*)(sqlite3_value*)> value(sqlite3ValueNew(nullptr),
                                                                       sqlite3ValueFree);
  if (!value) throw std::bad_alloc();
  sqlite3ValueSetStr(value.get(), -1, text.c_str(), SQLITE_UTF8, SQLITE_STATIC);
  if (sqlite3_value_numeric_type(value.get()) == SQLITE_TEXT) return std::nullopt;
  return sqlite3_value_double(value.get());
}

bool isUntouchedBy(ValueSet set, char affinity) {
  if (set.isOpen || affinity < SQLITE_AFF_TEXT) return true;
  if (affinity == SQLITE_AFF_TEXT) return !(set.types & kNumeric);
  return !(set.types & (affinity == SQLITE_AFF_REAL ? kText | kInteger : kText));
}

}  // namespace

std::optional<Constant> constantOf(const Expr* literal) {
  while (literal->op == TK_UPLUS) literal = literal->pLeft;
  if (literal->op == TK_STRING) return Constant{literal->u.zToken, kText};
  if (literal->op == TK_TRUEFALSE) return Constant{sqlite3ExprTruthValue(literal) ? 1.0 : 0.0, kInteger};
  const Expr* digits = literal->op == TK_UMINUS ? literal->pLeft : literal;
  if (digits->op != TK_INTEGER && digits->op != TK_FLOAT) return std::nullopt;
  return listedNumber(*constantNumber(literal), digits->op == TK_INTEGER ? kInteger : kReal);
}

std::optional<Constant> storedAs(const Constant& constant, char affinity) {
  if (affinity < SQLITE_AFF_TEXT) return constant;
  if (affinity == SQLITE_AFF_TEXT) {
    if (constant.type == kText) return constant;
    // How many digits a real is given has changed over the years.
    if (constant.type == kReal) return std::nullopt;
    return Constant{std::to_string(static_cast<int64_t>(std::get<double>(constant.value))), kText};
  }
  const std::optional<double> number = constant.type == kText
                                           ? numberSpelledBy(std::get<std::string>(constant.value))
                                           : std::get<double>(constant.value);
  if (!number) return constant;
  const bool mayStayReal = affinity == SQLITE_AFF_REAL || affinity == SQLITE_AFF_FLEXNUM;
  return listedNumber(*number, mayStayReal || std::trunc(*number) != *number ? kReal : kInteger);
}

ValueSet afterAffinity(ValueSet set, char affinity, ValueSets& sets) {
  if (isUntouchedBy(set, affinity)) return set;
  return sets.map(set, [&](const Constant& constant) { return storedAs(constant, affinity); });
}

void allowForAffinity(Fact& fact, char affinity, ValueSets& sets) {
  fact.types = withOptionalAffinity(fact.types, affinity);
  fact.values = sets.unite(fact.values, afterAffinity(fact.values, affinity, sets));
}

ValueSet afterCast(ValueSet set, char affinity, ValueSets& sets) {
  if (affinity == SQLITE_AFF_BLOB) return {};
  return sets.map(set, [&](const Constant& constant) -> std::optional<Constant> {
    // Unlike the affinity, a cast to NUMERIC leaves a real as it is.
    if (affinity == SQLITE_AFF_NUMERIC && constant.type == kReal) return constant;
    const std::optional<Constant> stored = storedAs(constant, affinity);
    if (!stored || affinity == SQLITE_AFF_TEXT) return stored;
    if (stored->type == kText) return std::nullopt;
    const double number = std::get<double>(stored->value);
    if (affinity != SQLITE_AFF_INTEGER) return constant.type == kText ? listedNumber(number, kReal) : stored;
    // A cast to INTEGER reads text up to the first character that is no digit: '1e3' is 1.
    const std::string* text = std::get_if<std::string>(&constant.value);
    if (text && text->find_first_of(".eE") != std::string::npos) return std::nullopt;
    return listedNumber(std::trunc(number), kInteger);
  });
}

}  // namespace origin
