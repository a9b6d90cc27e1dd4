#include "analysis/engine/declared_type.h"

#include "analysis/engine/internals.h"
#include "analysis/engine/token_span.h"

namespace origin {
namespace {

// The order of DeclaredType::Affinity.
static_assert(SQLITE_AFF_TEXT == SQLITE_AFF_BLOB + 1 && SQLITE_AFF_NUMERIC == SQLITE_AFF_BLOB + 2 &&
              SQLITE_AFF_INTEGER == SQLITE_AFF_BLOB + 3 && SQLITE_AFF_REAL == SQLITE_AFF_BLOB + 4);

// SQLite stores the type [varchar](50) without its first and last character.
std::string withLostBracketsMended(std::string text) {
  const size_t bracket = text.find_first_of("[]");
  if (bracket == std::string::npos || text[bracket] == '[') return text;
  const size_t next = text.find_first_not_of(" \t\n\f\r", bracket + 1);
  if (next == std::string::npos || text[next] != '(' || text.find(')', next) != std::string::npos)
    return text;
  return text.erase(bracket, next - bracket) + ')';
}

std::string nameOf(TokenSpan words) {
  std::string name;
  for (size_t index = 0; index < words.size(); index++) {
    const std::string_view last = words[index - 1].text;
    if (index > 0 && words[index].text.data() != last.data() + last.size()) name += ' ';
    name += unquoted(words[index]);
  }
  for (char& character : name) {
    if (character >= 'a' && character <= 'z') character -= 'a' - 'A';
  }
  return name;
}

std::string joined(TokenSpan tokens) {
  std::string text;
  for (size_t index = 0; index < tokens.size(); index++) text += tokens[index].text;
  return text;
}

}  // namespace

DeclaredType splitDeclaredType(std::string text) {
  DeclaredType type;
  const char affinity = text.empty() ? SQLITE_AFF_BLOB : sqlite3AffinityType(text.c_str(), nullptr);
  type.affinity = static_cast<DeclaredType::Affinity>(affinity - SQLITE_AFF_BLOB);

  text = withLostBracketsMended(std::move(text));
  const std::vector<SqlToken> tokens = tokenize(text.c_str());
  const TokenSpan all(tokens);
  const size_t open = all.find(TK_LP);
  type.name = nameOf(all.slice(0, open));
  if (all[all.after(open) - 1].type != TK_RP) return type;
  const std::vector<TokenSpan> arguments = all.itemsInside(open);
  const auto isPlain = [](TokenSpan argument) {
    return argument.size() > 0 && argument.find(TK_LP) == argument.size();
  };
  if (arguments.size() > 2 || !isPlain(arguments.front()) || !isPlain(arguments.back())) return type;
  type.size = joined(arguments[0]);
  if (arguments.size() == 2) type.scale = joined(arguments[1]);
  return type;
}

}  // namespace origin
