#include "script/libsql_alter.h"

#include <algorithm>

#include "analysis/engine/internals.h"
#include "analysis/engine/tokens.h"

namespace origin {
namespace {

using Tokens = std::vector<SqlToken>;

// The tokens of one column's definition.
struct Definition {
  Tokens::const_iterator first;
  Tokens::const_iterator last;

  const char* start() const { return first->text.data(); }
  const char* end() const { return (last - 1)->text.data() + (last - 1)->text.size(); }
  // Outside parentheses, so that the AS of `CHECK (CAST(a AS INT))` does not count.
  bool has(int type) const {
    int depth = 0;
    return std::any_of(first, last, [&](const SqlToken& token) {
      depth += (token.type == TK_LP) - (token.type == TK_RP);
      return depth == 0 && token.type == type;
    });
  }
};

Definition definitionAt(Tokens::const_iterator first, Tokens::const_iterator end) {
  int depth = 0;
  return {first, std::find_if(first, end, [&](const SqlToken& token) {
            depth += (token.type == TK_LP) - (token.type == TK_RP);
            return depth < 0 || (depth == 0 && (token.type == TK_COMMA || token.type == TK_SEMI));
          })};
}

Definition definitionOfColumn(const Tokens& create, int column) {
  auto separator =
      std::find_if(create.begin(), create.end(), [](const SqlToken& token) { return token.type == TK_LP; });
  for (; separator != create.end(); column--) {
    const Definition definition = definitionAt(separator + 1, create.end());
    if (column == 0 && definition.first != definition.last) return definition;
    separator = definition.last;
  }
  throw Error(SQLITE_CORRUPT, "the stored CREATE TABLE lacks a column of the table");
}

const Table& findTable(Connection& connection, const std::string& name, const char* database) {
  const Table* table = sqlite3FindTable(connection.handle(), name.c_str(), database);
  if (!table) throw Error(SQLITE_ERROR, "no such table: " + name);
  if (!IsOrdinaryTable(table) || sqlite3_strnicmp(table->zName, "sqlite_", 7) == 0) {
    throw Error(SQLITE_ERROR, "the columns of " + name + " may not be altered");
  }
  return *table;
}

std::string storedSqlOf(Connection& connection, const AlteredTable& table) {
  const std::string sql =
      "SELECT sql FROM " + quoteName(table.database) + ".sqlite_master WHERE type = 'table' AND name = ?";
  Statement reader = connection.compile(sql.c_str());
  reader.bindText(1, table.name);
  return std::string(reader.step() ? reader.text(0) : "");
}

}  // namespace

std::optional<AlteredTable> planAlterColumn(Connection& connection, const std::string& statement) {
  const Tokens tokens = tokenize(statement.c_str());
  const bool hasDatabase = tokens.size() > 3 && tokens[3].type == TK_DOT;
  const size_t name = hasDatabase ? 4 : 2;
  if (tokens.size() < name + 6 || tokens[name + 1].type != TK_ALTER || tokens[name + 2].type != TK_COLUMNKW ||
      tokens[name + 4].type != TK_TO) {
    return std::nullopt;
  }
  const Definition wanted = definitionAt(tokens.begin() + name + 5, tokens.end());
  if (wanted.first == wanted.last || (wanted.last != tokens.end() && wanted.last->type != TK_SEMI)) {
    return std::nullopt;
  }

  // A syntax error comes before SQLite has read the schema.
  connection.compile("SELECT 1 FROM sqlite_master");
  const Table& table =
      findTable(connection, unquoted(tokens[name]), hasDatabase ? unquoted(tokens[2]).c_str() : nullptr);
  const std::string column = unquoted(tokens[name + 3]);
  int position = 0;
  while (position < table.nCol && !sameName(table.aCol[position].zCnName, column.c_str())) position++;
  if (position == table.nCol) throw Error(SQLITE_ERROR, "no such column: " + column);
  if (!sameName(column.c_str(), unquoted(*wanted.first).c_str())) {
    throw Error(SQLITE_ERROR, "libSQL's ALTER COLUMN cannot rename " + column + ": use RENAME COLUMN");
  }

  const Db* database = connection.handle()->aDb;
  while (database->pSchema != table.pSchema) database++;
  AlteredTable altered{database->zDbSName, table.zName, ""};
  const std::string stored = storedSqlOf(connection, altered);
  const Tokens create = tokenize(stored.c_str());
  const Definition old = definitionOfColumn(create, position);
  for (const auto& [type, constraint] :
       {std::pair{TK_PRIMARY, "PRIMARY KEY"}, {TK_UNIQUE, "UNIQUE"}, {TK_AS, "GENERATED"}}) {
    if (old.has(type) == wanted.has(type)) continue;
    throw Error(SQLITE_ERROR, "libSQL's ALTER COLUMN cannot add or remove the " + std::string(constraint) +
                                  " of " + column);
  }
  altered.sql =
      std::string(stored.c_str(), old.start()) + std::string(wanted.start(), wanted.end()) + old.end();
  return altered;
}

std::string storageOf(Connection& connection, const AlteredTable& altered) {
  const Table& table = findTable(connection, altered.name, altered.database.c_str());
  int indexes = 0;
  for (const Index* index = table.pIndex; index; index = index->pNext) indexes++;
  return std::to_string(table.iPKey) + " " + std::to_string(table.nNVCol) + " " + std::to_string(indexes);
}

}  // namespace origin
