#include "analysis/rules/call_rules.h"

#include <algorithm>

#include "analysis/rules/literals.h"
#include "analysis/rules/type_rules.h"

namespace origin {
namespace {

TypeSet typesOfSeconds(const ExprList* expressions, const List<Fact>& arguments) {
  TypeSet types = TypeSet::exactly(kInteger);
  for (int index = 0; index < countOf(expressions); index++) {
    if (const char* text = constantText(expressions->a[index].pExpr)) {
      if (sqlite3_strlike("subsec%", text, 0) == 0) return TypeSet::exactly(kReal);
    } else if (arguments[index].types.possible & (kText | kBlob)) {
      // In unixepoch(t, ?) the modifier may well be 'subsec'. In unixepoch(?) that would be a mistake.
      types |= TypeSet{index == 0 ? kNoType : kReal, kReal};
    }
  }
  return types;
}

}  // namespace

TypeSet Call::types() const {
  if (rule.yields == Yields::kFixed) return TypeSet::exactly(rule.types);
  if (rule.yields == Yields::kTruth) return TypeSet::exactly(kInteger);
  if (rule.yields == Yields::kSeconds) return typesOfSeconds(expressions, arguments);
  if (arguments.empty()) return {};
  TypeSet first = arguments[0].types;
  switch (rule.yields) {
    case Yields::kFirst:
    case Yields::kFirstUnlessSecond: return first;
    case Yields::kAnyArgument:
      for (const Fact& argument : arguments) first |= argument.types;
      return first;
    case Yields::kFirstOrThird: return arguments.size() < 3 ? first : first |= arguments[2].types;
    case Yields::kNumber: return first.map(asNumber);
    case Yields::kIntegerOrReal:
      return first.map(
          [](Types types) { return (types & kInteger) | (types & ~kInteger ? kReal : kNoType); });
    case Yields::kTextOrBlob:
      return first.map([](Types types) { return (types & kBlob) | (types & ~kBlob ? kText : kNoType); });
    case Yields::kTextOrFirst: {
      const char* pattern = constantText(expressions->a[1].pExpr);
      return pattern && *pattern ? TypeSet::exactly(kText) : first |= TypeSet::exactly(kText);
    }
    case Yields::kExtracted:
      return TypeSet::exactly(rule.types | (arguments.size() > 2 ? kNoType : kNumeric));
    default: return {};
  }
}

bool Call::nullable() const {
  const auto any = [&](auto test) { return std::any_of(arguments.begin(), arguments.end(), test); };
  const bool firstIs = arguments.empty() || arguments[0].nullable;
  const bool anyIs = any([](const Fact& argument) { return argument.nullable; });
  switch (rule.nullIf) {
    case NullIf::kNever: return false;
    case NullIf::kFirstIs: return firstIs;
    case NullIf::kAnyIs: return anyIs || mayHaveNoRows;
    case NullIf::kNotANumber:
      return anyIs || any([](const Fact& argument) { return argument.types.possible & ~kNumeric; });
    case NullIf::kAnyIsOrBlob: return anyIs || (arguments[0].types.possible & kBlob);
    case NullIf::kOneArgumentIs: return firstIs || arguments.size() > 1;
    case NullIf::kBadMoment: return !isValidMoment(expressions, 0);
    case NullIf::kBadFormatOrMoment:
      return firstIs || !isValidDateFormat(expressions->a[0].pExpr) || !isValidMoment(expressions, 1);
    case NullIf::kEmptyFormat: return firstIs || !isProductiveFormat(expressions->a[0].pExpr);
    case NullIf::kNoValues: return firstIs || mayHaveNoRows;
    case NullIf::kNoDefault: return arguments.size() < 3 || firstIs || arguments[2].nullable;
    default: return true;
  }
}

ValueSet Call::values(ValueSets& sets) const {
  if (rule.yields == Yields::kTruth) return sets.truth();
  if (rule.words.empty()) return {};
  ValueSet values = ValueSet::empty();
  for (const std::string_view word : splitWords(rule.words)) {
    values = sets.unite(values, sets.single(Constant{std::string(word), kText}));
  }
  return values;
}

bool Call::isNonZero() const {
  // nullif('a', 0) and max('a', 1) are both 'a', and 1 / 'a' divides by zero.
  const auto isNumber = [](const Fact& argument) { return !(argument.types.possible & ~kNumeric); };
  const auto numberAt = [&](size_t index) { return constantNumber(expressions->a[index].pExpr); };
  switch (rule.yields) {
    case Yields::kIntegerOrReal: return arguments[0].isNonZero;
    case Yields::kFirstUnlessSecond: return isNumber(arguments[0]) && numberAt(1) == 0.0;
    case Yields::kAnyArgument:
      if (!sameName(name, "max") || !std::all_of(arguments.begin(), arguments.end(), isNumber)) return false;
      for (size_t index = 0; index < arguments.size(); index++) {
        if (numberAt(index) > 0.0) return true;
      }
      return false;
    case Yields::kFixed:
      return !mayHaveNoRows && sameName(name, "count") && (arguments.empty() || !arguments[0].nullable);
    default: return false;
  }
}

bool Call::passesOn(size_t index) const {
  switch (rule.yields) {
    case Yields::kAnyArgument: return true;
    case Yields::kFirst:
    case Yields::kFirstUnlessSecond: return index == 0;
    case Yields::kFirstOrThird: return index != 1;
    default: return false;
  }
}

int strictArgumentCount(const FunctionRule& rule, int argumentCount) {
  if (rule.yields == Yields::kAnyArgument) return argumentCount;
  switch (rule.nullIf) {
    // Two, because replace(x, '', NULL) is x.
    case NullIf::kAnyIs:
    case NullIf::kAnyIsOrBlob:
    case NullIf::kNotANumber:
    case NullIf::kBadFormatOrMoment: return std::min(argumentCount, 2);
    case NullIf::kFirstIs:
    case NullIf::kFirstIsOrAnytime:
    case NullIf::kOneArgumentIs:
    case NullIf::kBadMoment:
    case NullIf::kEmptyFormat: return std::min(argumentCount, 1);
    default: return 0;
  }
}

}  // namespace origin
