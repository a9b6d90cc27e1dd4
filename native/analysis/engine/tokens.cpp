#include "analysis/engine/tokens.h"

#include "analysis/engine/internals.h"

namespace origin {
namespace {

SqlToken tokenAt(const char* sql) {
  int type = 0;
  const auto length = sqlite3GetToken(reinterpret_cast<const unsigned char*>(sql), &type);
  return {type, {sql, static_cast<size_t>(length)}};
}

bool isBlank(const SqlToken& token) { return token.type == TK_SPACE || token.type == TK_COMMENT; }

}  // namespace

std::vector<SqlToken> tokenize(const char* sql) {
  std::vector<SqlToken> tokens;
  tokens.reserve(256);
  while (*sql) {
    const SqlToken token = tokenAt(sql);
    if (!isBlank(token)) tokens.push_back(token);
    sql += token.text.size();
    // Half of all tokens are one space, which is not worth a call.
    if (*sql == ' ') sql++;
  }
  return tokens;
}

TokenKind kindOf(const SqlToken& token) {
  switch (token.type) {
    case TK_ID: return TokenKind::kName;
    case TK_STRING: return TokenKind::kString;
    case TK_INTEGER:
    case TK_FLOAT:
    case TK_QNUMBER: return TokenKind::kNumber;
    case TK_BLOB: return TokenKind::kBlob;
    case TK_VARIABLE: return TokenKind::kParameter;
    case TK_ILLEGAL: return TokenKind::kIllegal;
    default: return sqlite3IsIdChar(token.text.front()) ? TokenKind::kKeyword : TokenKind::kOperator;
  }
}

std::string unquoted(const SqlToken& token) {
  std::string text(token.text);
  if (token.type != TK_ID && token.type != TK_STRING) return text;
  sqlite3Dequote(text.data());
  return text.c_str();
}

const char* startOfStatement(const char* sql) {
  while (*sql) {
    const SqlToken token = tokenAt(sql);
    if (!isBlank(token) && token.type != TK_SEMI) break;
    sql += token.text.size();
  }
  return sql;
}

int firstTokenOf(const char* sql) { return tokenAt(startOfStatement(sql)).type; }

bool readsOrWritesRows(int firstToken) {
  switch (firstToken) {
    case TK_SELECT:
    case TK_VALUES:
    case TK_WITH:
    case TK_INSERT:
    case TK_REPLACE:
    case TK_UPDATE:
    case TK_DELETE: return true;
    default: return false;
  }
}

bool beginsOrCommits(int firstToken) {
  switch (firstToken) {
    case TK_BEGIN:
    case TK_COMMIT:
    case TK_END:
    case TK_SAVEPOINT:
    case TK_RELEASE: return true;
    default: return false;
  }
}

bool mayChangeSchema(const char* sql) {
  const int first = firstTokenOf(sql);
  return !readsOrWritesRows(first) && !beginsOrCommits(first);
}

bool mayNameTables(const char* sql) {
  const int first = firstTokenOf(sql);
  return !beginsOrCommits(first) && first != TK_ROLLBACK && first != TK_DETACH && first != TK_PRAGMA;
}

}  // namespace origin
