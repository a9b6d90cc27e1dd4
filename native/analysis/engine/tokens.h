// SQLite's own tokenizer. All text given to it ends with a NUL.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace origin {

struct SqlToken {
  // One of SQLite's TK_ constants.
  int type;
  std::string_view text;
};

enum class TokenKind { kKeyword, kName, kString, kNumber, kBlob, kParameter, kOperator, kIllegal };

// Without white space and comments.
std::vector<SqlToken> tokenize(const char* sql);

TokenKind kindOf(const SqlToken& token);

// A name or a string, without its quotes.
std::string unquoted(const SqlToken& token);

// Skips white space, comments and semicolons.
const char* startOfStatement(const char* sql);

// A TK_ constant, which tells the kind of statement.
int firstTokenOf(const char* sql);
bool readsOrWritesRows(int firstToken);
bool beginsOrCommits(int firstToken);

// False for statements that can only read or write rows, or begin or commit a transaction.
bool mayChangeSchema(const char* sql);

// False for the statements that must work even while a schema is locked or unreadable.
bool mayNameTables(const char* sql);

}  // namespace origin
