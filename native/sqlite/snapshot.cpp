#include "sqlite/snapshot.h"

#include "sqlite/names.h"

namespace origin {

Snapshot::Snapshot(sqlite3* db) {
  for (int index = 0; const char* name = sqlite3_db_name(db, index); index++) {
    if (!sameName(name, "temp")) hold(db, name);
  }
}

// Unlike a SELECT, this runs whether or not the in-memory schema is current.
void Snapshot::hold(sqlite3* db, const std::string& database) {
  unfinished_.emplace_back(db, ("PRAGMA " + quoteName(database) + ".schema_version").c_str()).step();
}

}  // namespace origin
