// The keywords looked for here are reserved, so outside parentheses they can only start a constraint.
#include "analysis/catalog/ddl_text.h"

#include <algorithm>
#include <memory>

#include "analysis/engine/internals.h"
#include "analysis/engine/token_span.h"

namespace origin {
namespace {

bool isSign(const SqlToken& token) { return token.type == TK_MINUS || token.type == TK_PLUS; }

TokenSpan withoutParentheses(TokenSpan span) {
  while (span[0].type == TK_LP && span.after(0) == span.size()) span = span.inside(0);
  return span;
}

// The digit that a bare TRUE or FALSE stands for. Empty for any other token.
std::string digitOfTruth(const SqlToken& token) {
  const std::string word(token.text);
  return sameName(word.c_str(), "true") ? "1" : sameName(word.c_str(), "false") ? "0" : "";
}

DefaultInfo defaultOf(TokenSpan value) {
  DefaultInfo info{value.text()};
  value = withoutParentheses(value);
  const bool hasSign = isSign(value[0]);
  if (value.size() != (hasSign ? 2 : 1)) return info;
  const SqlToken& token = value[value.size() - 1];
  const std::string number =
      kindOf(token) == TokenKind::kNumber ? std::string(token.text) : digitOfTruth(token);
  if (!number.empty()) {
    info.literal = DefaultInfo::Literal::kNumber;
    info.literalText = (value[0].type == TK_MINUS ? "-" : "") + number;
  } else if (token.type == TK_NULL) {
    info.literal = DefaultInfo::Literal::kNull;
  } else if (!hasSign && token.type != TK_BLOB && token.type != TK_VARIABLE && token.type != TK_CTIME_KW) {
    // After DEFAULT, a name is a string.
    info.literal = DefaultInfo::Literal::kText;
    info.literalText = unquoted(token);
  }
  return info;
}

std::vector<TableText::Key::Part> keyPartsOf(const std::vector<TokenSpan>& items) {
  std::vector<TableText::Key::Part> parts;
  for (const TokenSpan item : items) {
    size_t index = 0;
    while (item[index].type == TK_LP) index++;
    TableText::Key::Part& part = parts.emplace_back();
    part.column = unquoted(item[index]);
    for (; index < item.size(); index++) {
      if (item[index].type == TK_COLLATE) part.collation = unquoted(item[index + 1]);
    }
  }
  return parts;
}

// `column` is unset for a run of table constraints.
void cutConstraints(TokenSpan item, std::optional<size_t> column, TableText& table) {
  for (size_t index = 0; index < item.size(); index++) {
    const auto name = [&]() -> OptionalText {
      if (item[index - 2].type != TK_CONSTRAINT) return std::nullopt;
      return unquoted(item[index - 1]);
    };
    switch (item[index].type) {
      case TK_LP: index = item.after(index) - 1; break;
      case TK_CHECK: table.checks.push_back({name(), item.inside(index + 1).text(), column}); break;
      case TK_PRIMARY:
      case TK_UNIQUE: {
        const OptionalText given = name();
        if (!given) break;
        const bool isPrimary = item[index].type == TK_PRIMARY;
        const auto columns =
            column ? std::vector{item.slice(0, 1)} : item.itemsInside(index + (isPrimary ? 2 : 1));
        table.namedKeys.push_back({*given, isPrimary, keyPartsOf(columns)});
        break;
      }
      case TK_FOREIGN: table.foreignKeyNames.push_back(name()); break;
      case TK_REFERENCES:
        if (column) table.foreignKeyNames.push_back(name());
        break;
      case TK_AS:
        if (column) table.generatedByColumn.emplace_back(*column, item.inside(index + 1).text());
        break;
      case TK_DEFAULT:
        if (column && item[index - 1].type != TK_SET) {
          const size_t end = item.after(index + (isSign(item[index + 1]) ? 2 : 1));
          table.defaultsByColumn.emplace_back(*column, defaultOf(item.slice(index + 1, end)));
        }
    }
  }
}

// Whether an expression could end here, rather than wanting an operand.
bool isComplete(TokenSpan tokens) {
  if (tokens.size() == 0) return false;
  switch (tokens.typeFromEnd(1)) {
    case TK_AND:
    case TK_OR:
    case TK_NOT:
    case TK_IS:
    case TK_FROM:
    case TK_ESCAPE:
    case TK_COLLATE: return false;
    // An operator after an operand, and otherwise a column.
    case TK_LIKE_KW:
    case TK_MATCH: return !isComplete(tokens.withoutLast(tokens.typeFromEnd(2) == TK_NOT ? 2 : 1));
    case TK_RP: return true;
    default: return kindOf(tokens[tokens.size() - 1]) != TokenKind::kOperator;
  }
}

// ASC and DESC are not reserved: in `a + desc`, the last word is a column.
bool endsWithSortOrder(TokenSpan key) {
  return (key.typeFromEnd(1) == TK_ASC || key.typeFromEnd(1) == TK_DESC) && isComplete(key.withoutLast(1));
}

}  // namespace

DefaultInfo asStored(sqlite3* db, DefaultInfo info, char affinity) {
  using Literal = DefaultInfo::Literal;
  const bool isText = info.literal == Literal::kText;
  if (isText ? !sqlite3IsNumericAffinity(affinity)
             : info.literal != Literal::kNumber || affinity != SQLITE_AFF_TEXT)
    return info;
  std::string text = info.literalText;
  Expr literal{};
  literal.op = TK_STRING;
  if (!isText) {
    text.erase(std::remove(text.begin(), text.end(), '_'), text.end());
    const bool isReal = text.find_first_of(".eE") != text.npos && text.find_first_of("xX") == text.npos;
    literal.op = isReal ? TK_FLOAT : TK_INTEGER;
  }
  const bool isNegative = !isText && text[0] == '-';
  literal.u.zToken = text.data() + isNegative;
  Expr negated{};
  negated.op = TK_UMINUS;
  negated.pLeft = &literal;
  sqlite3_value* made = nullptr;
  sqlite3ValueFromExpr(db, isNegative ? &negated : &literal, SQLITE_UTF8, SQLITE_AFF_BLOB, &made);
  const std::unique_ptr<sqlite3_value, void (*)(sqlite3_value*)> value(made, sqlite3ValueFree);
  if (!value) throw std::bad_alloc();
  sqlite3ValueApplyAffinity(made, affinity, SQLITE_UTF8);
  info.literal = sqlite3_value_type(made) == SQLITE_TEXT ? Literal::kText : Literal::kNumber;
  const unsigned char* stored = sqlite3_value_text(made);
  if (!stored) throw std::bad_alloc();
  info.literalText = reinterpret_cast<const char*>(stored);
  return info;
}

TableText cutTableText(const char* createTable, size_t columnCount) {
  const std::vector<SqlToken> tokens = tokenize(createTable);
  const TokenSpan all(tokens);
  TableText table;
  size_t position = 0;
  for (const TokenSpan item : all.itemsInside(all.find(TK_LP))) {
    cutConstraints(item, position < columnCount ? std::optional(position) : std::nullopt, table);
    position++;
  }
  return table;
}

IndexText cutIndexText(const std::string& createIndex, const std::vector<int>& collateCounts) {
  const std::vector<SqlToken> tokens = tokenize(createIndex.c_str());
  const TokenSpan all(tokens);
  const size_t list = all.find(TK_LP);
  IndexText index;
  for (TokenSpan key : all.itemsInside(list)) {
    if (endsWithSortOrder(key)) key = key.withoutLast(1);
    for (int count = collateCounts.at(index.keys.size()); count > 0; count--)
      key = withoutParentheses(key).withoutLast(2);
    index.keys.push_back(key.text());
  }
  const size_t where = all.after(list);
  if (all[where].type == TK_WHERE) index.where = all.slice(where + 1, all.find(TK_SEMI)).text();
  return index;
}

}  // namespace origin
