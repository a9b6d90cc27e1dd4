#include "analysis/catalog/definition_tokens.h"

#include "analysis/engine/internals.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

enum class WordRole : uint8_t { kAsWritten, kName, kUnresolved, kString };

// What the hooks of binding/scripts/patches/definition-hook.mjs have heard of a statement.
struct DefinitionReading {
  // By offset.
  std::vector<WordRole> roles;
  bool isParsed = false;
};

thread_local DefinitionReading* definitionReading = nullptr;

void noteRole(size_t offset, WordRole role) {
  if (definitionReading && offset < definitionReading->roles.size()) definitionReading->roles[offset] = role;
}

// Lets SQL call the functions that ALTER TABLE is made of.
class InternalFunctions {
 public:
  explicit InternalFunctions(sqlite3* db) : db_(db) { db_->mDbFlags |= DBFLAG_InternalFunc; }
  ~InternalFunctions() { db_->mDbFlags &= ~DBFLAG_InternalFunc; }
  InternalFunctions(const InternalFunctions&) = delete;
  InternalFunctions& operator=(const InternalFunctions&) = delete;

 private:
  sqlite3* db_;
};

// sqlite_rename_quotefix parses a statement and resolves its names, as far as it can, without running it.
std::vector<WordRole> rolesIn(Connection& connection, const std::string& create) {
  DefinitionReading reading{std::vector<WordRole>(create.size())};
  const ScopedValue listening(definitionReading, &reading);
  const InternalFunctions allowed(connection.handle());
  Statement statement = connection.compile("SELECT sqlite_rename_quotefix('main', ?)");
  statement.bindText(1, create.c_str());
  try {
    statement.step();
  } catch (const Error& error) {
    if (error.code != "SQLITE_ERROR" && error.code != "SQLITE_CORRUPT") throw;
  }
  if (reading.isParsed) return std::move(reading.roles);
  throw Error(SQLITE_ERROR, "this is no valid CREATE statement, or it is on a table that does not exist");
}

}  // namespace

std::vector<DefinitionToken> kindsInDefinition(Connection& connection, const std::string& create) {
  const std::vector<SqlToken> tokens = tokenize(create.c_str());
  if (tokens.size() < 2 || tokens[0].type != TK_CREATE)
    throw Error(SQLITE_MISUSE, "expected a CREATE statement");
  // SQLite wants it to start as it does in a stored schema.
  const char* const rest = tokens[1].text.data();
  const std::string lead = "CREATE ";
  const std::vector<WordRole> roles = rolesIn(connection, lead + rest);

  std::vector<DefinitionToken> found{{TokenKind::kKeyword, false}};
  for (size_t index = 1; index < tokens.size(); index++) {
    const WordRole role = roles[lead.size() + (tokens[index].text.data() - rest)];
    const bool isQualified =
        tokens[index - 1].type == TK_DOT || (index + 1 < tokens.size() && tokens[index + 1].type == TK_DOT);
    const TokenKind kind = role == WordRole::kAsWritten ? kindOf(tokens[index])
                           : role == WordRole::kString  ? TokenKind::kString
                                                        : TokenKind::kName;
    found.push_back({kind, role == WordRole::kUnresolved && !isQualified});
  }
  return found;
}

extern "C" int originIsListening() { return definitionReading != nullptr; }

extern "C" void originOnName(Parse* parse, const char* token) {
  noteRole(token - parse->zTail, WordRole::kName);
}

// Returns the offset of a "word" that is yet to be resolved, or else 0.
extern "C" int originOnOperand(Parse* parse, const char* token, int op) {
  if (!definitionReading || (op != TK_ID && op != TK_STRING)) return 0;
  const int offset = static_cast<int>(token - parse->zTail);
  const bool mayBeEither = op == TK_ID && *token == '"';
  noteRole(offset, mayBeEither ? WordRole::kUnresolved : op == TK_ID ? WordRole::kName : WordRole::kString);
  return mayBeEither ? offset : 0;
}

extern "C" void originOnParsed() {
  if (definitionReading) definitionReading->isParsed = true;
}

// Once a word is a name, it stays a name. SQLite resolves a CTE a second time without its outer query, and
// then takes that query's columns for strings.
extern "C" void originOnResolved(int offset, int isString) {
  if (!definitionReading || static_cast<size_t>(offset) >= definitionReading->roles.size()) return;
  WordRole& role = definitionReading->roles[offset];
  if (role != WordRole::kName) role = isString ? WordRole::kString : WordRole::kName;
}

}  // namespace origin
