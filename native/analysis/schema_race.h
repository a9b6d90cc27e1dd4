// A compile takes no lock, so another connection can change the schema under it. SQLite then fails to connect
// virtual tables, and gives the wrong code for a mistake in the SQL. Locking only after that has happened
// keeps the usual call cheap.
#pragma once

#include "analysis/lock_release.h"
#include "analysis/schema_watch.h"
#include "sqlite/snapshot.h"

namespace origin {

template <typename Question>
auto askWithinSnapshot(Connection& connection, SchemaWatch& watch, Question ask) {
  const LockRelease release(connection.handle());
  const Snapshot snapshot(connection.handle());
  watch.refreshWithinSnapshot();
  return ask();
}

// `ask` may be called twice, so it must run none of the user's SQL.
template <typename Question>
auto askDespiteSchemaChanges(Connection& connection, SchemaWatch& watch, Question ask) {
  const uint32_t generation = watch.generation();
  try {
    return ask();
  } catch (const Error& error) {
    // A module may report the change as any error of its own.
    const bool lostRace =
        error.code == "SQLITE_SCHEMA" || (error.code == "SQLITE_ERROR" && watch.hasChangedSince(generation));
    if (!lostRace) throw;
  }
  return askWithinSnapshot(connection, watch, ask);
}

}  // namespace origin
