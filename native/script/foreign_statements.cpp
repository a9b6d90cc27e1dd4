#include "script/foreign_statements.h"

#include "analysis/engine/internals.h"
#include "analysis/engine/tokens.h"
#include "script/statement_text.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

std::optional<std::string> textAfter(std::string_view prefix, std::string_view message) {
  if (message.substr(0, prefix.size()) != prefix) return std::nullopt;
  return std::string(message.substr(prefix.size()));
}

std::string quoteText(std::string_view text) {
  std::string quoted = "'";
  for (const char character : text) quoted.append(character == '\'' ? 2 : 1, character);
  return quoted + "'";
}

// INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','t','t',0,'CREATE VIRTUAL TABLE
// …')
bool declaresVirtualTable(const std::vector<std::string>& words) {
  constexpr size_t kWords = 26;
  return words.size() == kWords && sameName(words[0].c_str(), "INSERT") && words[10] == "rootpage" &&
         words[16] == "table" && words[22] == "0" &&
         sqlite3_strlike("CREATE VIRTUAL TABLE %", words[24].c_str(), 0) == 0;
}

}  // namespace

const char* ForeignStatements::recover(const char* sql, const Error& refusal) {
  const std::string_view message = refusal.what();
  const char* end = endOfStatement(sql);
  if (const auto name = textAfter("object name reserved for internal use: ", message)) {
    return sameName(wordsOf(sql, end).at(1).c_str(), "TABLE") && isRedundantTable(*name) ? end : nullptr;
  }
  // `.schema` gives the tables of attached databases as CREATE TABLE name.table, with no ATTACH.
  if (textAfter("unknown database ", message) && firstTokenOf(sql) == TK_CREATE) {
    const std::vector<std::string> words = wordsOf(sql, end);
    const auto dot = std::find(words.begin(), words.end(), ".");
    if (dot == words.end()) return nullptr;
    // Were this the wrong name, attaching it a second time would fail.
    connection_.attach(*(dot - 1), ":memory:");
    return sql;
  }
  if (firstTokenOf(sql) == TK_ALTER) {
    const std::optional<AlteredTable> table = planAlterColumn(connection_, std::string(sql, end));
    if (!table) return nullptr;
    alterColumn(*table);
    return end;
  }
  // Only some builds of SQLite have this table of statistics.
  if (message == "no such table: sqlite_stat4" && firstTokenOf(sql) == TK_INSERT) return end;
  if (message != "table sqlite_master may not be modified" || !declaresVirtualTable(wordsOf(sql, end))) {
    return nullptr;
  }
  // Running the CREATE instead would make the shadow tables, which then refuse the dump's rows.
  writeSchema(sql);
  return end;
}

bool ForeignStatements::isRedundantTable(const std::string& name) const {
  return name == "sqlite_sequence" || sqlite3_strglob("sqlite_stat[1-4]", name.c_str()) == 0 ||
         sqlite3FindTable(connection_.handle(), name.c_str(), nullptr);
}

void ForeignStatements::alterColumn(const AlteredTable& table) {
  const std::string storage = storageOf(connection_, table);
  const std::string update = "UPDATE " + quoteName(table.database) +
                             ".sqlite_master SET sql = " + quoteText(table.sql) +
                             " WHERE type = 'table' AND name = " + quoteText(table.name);
  writeSchema(update.c_str());
  try {
    finish();
  } catch (const Error& error) {
    if (!textAfter("malformed database schema", error.what())) throw;
    throw Error(SQLITE_ERROR, std::string("this ALTER COLUMN leaves a ") + error.what());
  }
  if (storageOf(connection_, table) == storage) return;
  throw Error(SQLITE_ERROR,
              "libSQL's ALTER COLUMN cannot change how the rows of " + table.name + " are stored");
}

void ForeignStatements::writeSchema(const char* sql) {
  sqlite3* db = connection_.handle();
  int wasDefensive = 0;
  sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, -1, &wasDefensive);
  const AtScopeEnd protect([&] {
    sqlite3_db_config(db, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 0, nullptr);
    sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, wasDefensive, nullptr);
  });
  sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, 0, nullptr);
  sqlite3_db_config(db, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, nullptr);
  connection_.compile(sql).step();
  wroteSchema_ = true;
}

void ForeignStatements::finish() {
  if (!wroteSchema_) return;
  connection_.compile("PRAGMA writable_schema = RESET").step();
  connection_.compile("SELECT 1 FROM sqlite_master");
}

}  // namespace origin
