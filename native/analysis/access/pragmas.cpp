#include "analysis/access/pragmas.h"

#include "analysis/engine/tokens.h"

namespace origin::tracing {
namespace {

bool readsSchema(const char* pragma) {
  return isOneOf(pragma, {"foreign_key_list", "index_info", "index_list", "index_xinfo", "table_info",
                          "table_list", "table_xinfo"});
}

// With no argument. Not page_count or data_version, which change as rows are written.
bool readsSetting(const char* pragma) {
  return isOneOf(pragma,
                 {"application_id", "auto_vacuum",        "automatic_index", "busy_timeout", "cache_size",
                  "collation_list", "compile_options",    "database_list",   "encoding",     "foreign_keys",
                  "function_list",  "journal_mode",       "module_list",     "page_size",    "pragma_list",
                  "query_only",     "recursive_triggers", "schema_version",  "synchronous",  "temp_store",
                  "user_version"});
}

}  // namespace

// PRAGMA [database .] name [= value | (value)]
Access accessOfPragma(sqlite3* db, const std::string& sql) {
  const std::vector<SqlToken> tokens = tokenize(startOfStatement(sql.c_str()));
  const auto isAt = [&](size_t position, int type) {
    return position < tokens.size() && tokens[position].type == type;
  };
  const bool isQualified = isAt(2, TK_DOT);
  const size_t nameAt = isQualified ? 3 : 1;
  const std::string name = unquoted(tokens.at(nameAt));
  AccessSet found;
  if (readsSchema(name.c_str())) {
    const int named = isQualified ? sqlite3FindDbName(db, unquoted(tokens[1]).c_str()) : -1;
    for (int index = 0; index < db->nDb; index++) {
      const Table* schema = sqlite3FindTable(db, SCHEMA_TABLE(index), db->aDb[index].zDbSName);
      if (!schema || (isQualified && index != named)) continue;
      for (int column = 0; column < schema->nCol; column++) found.read(schema).add(column);
    }
  } else if (!readsSetting(name.c_str()) || isAt(nameAt + 1, TK_EQ) || isAt(nameAt + 1, TK_LP)) {
    found.markIncomplete();
  }
  return found.publish(db);
}

}  // namespace origin::tracing
