#include "script/statement_text.h"

#include "analysis/engine/internals.h"
#include "analysis/engine/tokens.h"

namespace origin {
namespace {

const char* skipToken(const char* sql, int& type) {
  return sql + sqlite3GetToken(reinterpret_cast<const unsigned char*>(sql), &type);
}

}  // namespace

const char* endOfStatement(const char* statement) {
  bool mayBeTrigger = false;
  bool mayEnd = true;
  bool isInBody = false;
  // The arguments of a virtual table may hold any token.
  int depth = 0;
  const char* sql = statement;
  while (*sql) {
    int type = 0;
    sql = skipToken(sql, type);
    if (type == TK_SPACE || type == TK_COMMENT) continue;
    depth += (type == TK_LP) - (type == TK_RP);
    mayBeTrigger |= type == TK_TRIGGER && depth == 0;
    if (type == TK_SEMI && mayEnd && depth <= 0) {
      if (!mayBeTrigger || sqlite3_complete(std::string(statement, sql).c_str())) break;
      isInBody = true;
    }
    mayEnd = !isInBody || type == TK_END;
  }
  return sql;
}

std::vector<std::string> wordsOf(const char* start, const char* end) {
  const std::string text(start, end);
  std::vector<std::string> words;
  for (const SqlToken& token : tokenize(text.c_str())) {
    if (token.type != TK_SEMI) words.push_back(unquoted(token));
  }
  return words;
}

}  // namespace origin
