#include "analysis/catalog/definition_tokens.h"

#include "analysis/engine/internals.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

// By offset in the statement that is being read.
thread_local std::vector<bool>* nameStarts = nullptr;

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

// SQLite parses and resolves the statement, and puts each "string" in single quotes.
std::string withSingleQuotedStrings(Connection& connection, const char* create) {
  const InternalFunctions allowed(connection.handle());
  Statement statement = connection.compile("SELECT sqlite_rename_quotefix('main', ?)");
  statement.bindText(1, create);
  try {
    statement.step();
  } catch (const Error& error) {
    if (error.code != "SQLITE_ERROR" && error.code != "SQLITE_CORRUPT") throw;
    throw Error(SQLITE_ERROR,
                "this is no valid CREATE statement, or it uses a table or column that does not exist");
  }
  return std::string(statement.text(0));
}

}  // namespace

std::vector<TokenKind> kindsInDefinition(Connection& connection, const std::string& create) {
  const std::vector<SqlToken> written = tokenize(create.c_str());
  if (written.size() < 2 || written[0].type != TK_CREATE)
    throw Error(SQLITE_MISUSE, "expected a CREATE statement");
  // SQLite wants it to start as it does in a stored schema.
  const char* const rest = written[1].text.data();
  const std::string lead = "CREATE ";
  const std::string stored = lead + rest;
  std::vector<bool> isName(stored.size());
  const ScopedValue listening(nameStarts, &isName);
  const std::string fixed = withSingleQuotedStrings(connection, stored.c_str());
  const std::vector<SqlToken> understood = tokenize(fixed.c_str());

  std::vector<TokenKind> kinds{TokenKind::kKeyword};
  for (size_t index = 1; index < written.size(); index++) {
    const bool servesAsName = isName[lead.size() + (written[index].text.data() - rest)];
    const bool becameString = understood.at(index).type == TK_STRING && written[index].type == TK_ID;
    kinds.push_back(becameString   ? TokenKind::kString
                    : servesAsName ? TokenKind::kName
                                   : kindOf(written[index]));
  }
  return kinds;
}

}  // namespace origin

extern "C" void originOnName(Parse* parse, const char* token) {
  std::vector<bool>* starts = origin::nameStarts;
  const size_t offset = token - parse->zTail;
  if (starts && offset < starts->size()) (*starts)[offset] = true;
}
