#include "analysis/engine/schema_access.h"

#include "sqlite/budget.h"
#include "sqlite/error.h"

namespace origin {

ScratchParse::~ScratchParse() {
  sqlite3* db = parse_.db;
  if (parse_.pVdbe) sqlite3VdbeFinalize(parse_.pVdbe);
  sqlite3DbFree(db, parse_.zErrMsg);
  sqlite3ParseObjectReset(&parse_);
  sqlite3ApiExit(db, SQLITE_OK);
}

int requireDatabase(sqlite3* db, const std::string& name) {
  const int index = sqlite3FindDbName(db, name.c_str());
  if (index < 0) throw Error("NO_SUCH_DATABASE", "no such database: " + name);
  return index;
}

const char* checkedDatabaseName(sqlite3* db, const OptionalText& database) {
  return database ? db->aDb[requireDatabase(db, *database)].zDbSName : nullptr;
}

Table* requireTable(sqlite3* db, const std::string& name, const OptionalText& database) {
  Table* table = sqlite3FindTable(db, name.c_str(), checkedDatabaseName(db, database));
  if (!table) throw Error("NO_SUCH_TABLE", "no such table: " + (database ? *database + "." : "") + name);
  return table;
}

const char* findCollationOfUnusableIndex(sqlite3* db) {
  const char* missing = nullptr;
  for (int database = 0; database < db->nDb; database++) {
    forEachIn<Index>(db->aDb[database].pSchema->idxHash, [&](const Index* index) {
      for (int key = 0; index->bNoQuery && key < index->nKeyCol; key++) {
        const CollSeq* collation = sqlite3FindCollSeq(db, ENC(db), index->azColl[key], 0);
        if (!collation || !collation->xCmp) missing = index->azColl[key];
      }
    });
  }
  return missing;
}

OptionalText loadColumns(sqlite3* db, Table* table) {
  if (IsOrdinaryTable(table)) return std::nullopt;
  ScratchParse parse(db);
  if (!sqlite3ViewGetColumnNames(parse.get(), table)) return std::nullopt;
  if (auto reason = budget::exhaustion()) return reason;
  const int code = parse.get()->rc;
  const std::string message = parse.get()->zErrMsg ? parse.get()->zErrMsg : sqlite3_errstr(code);
  // These say nothing about the table, and must not be remembered as its fault.
  if ((code & 0xff) == SQLITE_BUSY || (code & 0xff) == SQLITE_IOERR || code == SQLITE_NOMEM)
    throw Error(code, message);
  return message;
}

}  // namespace origin
