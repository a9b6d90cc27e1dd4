// A compile takes no lock, so another connection can change the schema under it. SQLite then fails to connect
// virtual tables, and gives the wrong code for a mistake in the SQL. Locking only after that has happened
// keeps the usual call cheap.
#pragma once

#include "addon/session.h"
#include "analysis/freshness/borrowed_reads.h"
#include "sqlite/snapshot.h"

namespace origin {

template <typename Question>
auto askWithinSnapshot(Session& session, Question ask) {
  const BorrowedReads borrowed(session.connection.handle());
  const Snapshot snapshot(session.connection.handle());
  session.watch.refreshWithinSnapshot();
  return ask();
}

// `ask` may be called twice, so it must run none of the user's SQL.
template <typename Question>
auto askDespiteSchemaChanges(Session& session, Question ask) {
  const uint32_t generation = session.watch.generation();
  try {
    return ask();
  } catch (const Error& error) {
    // A module may report the change as any error of its own.
    const bool lostRace = error.code == "SQLITE_SCHEMA" ||
                          (error.code == "SQLITE_ERROR" && session.watch.hasChangedSince(generation));
    if (!lostRace) throw;
  }
  return askWithinSnapshot(session, ask);
}

}  // namespace origin
