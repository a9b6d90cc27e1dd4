#include "analysis/freshness/schema_watch.h"

#include "analysis/engine/schema_access.h"
#include "analysis/freshness/borrowed_reads.h"

namespace origin {
namespace {

uint32_t loadedCookie(sqlite3* db, int database) {
  return static_cast<uint32_t>(db->aDb[database].pSchema->schema_cookie);
}

}  // namespace

uint32_t SchemaWatch::refresh() {
  const BorrowedReads borrowed(connection_.handle());
  return refresh(!sqlite3_get_autocommit(connection_.handle()));
}

uint32_t SchemaWatch::refreshWithinSnapshot() { return refresh(true); }

void SchemaWatch::invalidate() {
  seen_.clear();
  generation_++;
  // SQLite forgets a view's columns when its own database changes, but a temp view can read any other.
  sqlite3* db = connection_.handle();
  forEachIn<Table>(db->aDb[kTempDatabase].pSchema->tblHash, [&](Table* table) {
    if (IsView(table)) sqlite3DeleteColumnNames(db, table);
  });
}

uint32_t SchemaWatch::refresh(bool mayKeepSnapshot) {
  sqlite3* db = connection_.handle();
  seen_.resize(db->nDb);
  for (int database = 0; database < db->nDb; database++) {
    if (!isUnchanged(database)) verify(database, mayKeepSnapshot);
  }
  loadSchemas();
  for (int database = 0; database < db->nDb; database++) noteLoaded(database);
  return generation_;
}

// Takes no lock. In rollback mode a commit has written the header before it counts.
bool SchemaWatch::isUnchanged(int database) const {
  const Seen& seen = seen_[database];
  sqlite3* db = connection_.handle();
  // No other connection can change it. But an ALTER TABLE that is refused in a transaction stays in memory.
  if (database == kTempDatabase) return seen.cookie || sqlite3_txn_state(db, "temp") != SQLITE_TXN_WRITE;
  if (seen.cookie != loadedCookie(db, database)) return false;
  const DatabaseFile file(db, database);
  return seen.walHeader ? seen.walHeader == file.peekWalHeader() : seen.cookie == file.peekCookie();
}

void SchemaWatch::verify(int database, bool mayKeepSnapshot) {
  sqlite3* db = connection_.handle();
  const DatabaseFile file(db, database);
  auto [cookie, walHeader] = file.readVersion();
  if (file.mayLagBehind()) {
    if (mayKeepSnapshot) {
      walHeader.reset();
    } else if (readLatestCookie(file) != cookie) {
      throw Error(kHeldBackCode, "an open iterator holds an older schema");
    }
  }
  if (cookie != loadedCookie(db, database)) sqlite3ResetOneSchema(db, database);
  Seen& seen = seen_[database];
  if (cookie != seen.cookie) generation_++;
  seen.cookie = cookie;
  seen.walHeader = walHeader;
}

// A connection cannot see past its own snapshot, so this asks another, if there can be one.
std::optional<uint32_t> SchemaWatch::readLatestCookie(const DatabaseFile& file) const {
  const char* path = file.pathForSecondReader();
  if (!path) return std::nullopt;
  ConnectionOptions options;
  options.path = path;
  options.busyTimeoutMs = connection_.handle()->busyTimeout;
  Connection other(options);
  return DatabaseFile(other.handle(), 0).readVersion().cookie;
}

void SchemaWatch::loadSchemas() {
  sqlite3* db = connection_.handle();
  bool allLoaded = true;
  for (int database = 0; database < db->nDb; database++)
    allLoaded &= DbHasProperty(db, database, DB_SchemaLoaded);
  if (allLoaded) return;
  db->busyHandler.nBusy = 0;
  char* message = nullptr;
  int code = sqlite3Init(db, &message);
  const std::string reason = message ? message : sqlite3_errstr(code);
  sqlite3DbFree(db, message);
  if ((code = sqlite3ApiExit(db, code)) != SQLITE_OK) throw Error(code, reason);
}

// What was loaded may be newer than the cookie read a moment before. And after a rollback, another
// connection's change may have the same cookie as the one that was undone.
void SchemaWatch::noteLoaded(int database) {
  sqlite3* db = connection_.handle();
  Seen& seen = seen_[database];
  const uint32_t cookie = loadedCookie(db, database);
  const int resets = db->aDb[database].pSchema->iGeneration;
  if (seen.cookie == cookie && seen.resets == resets) return;
  if (seen.cookie != cookie) seen.walHeader.reset();
  seen.cookie = cookie;
  seen.resets = resets;
  generation_++;
}

}  // namespace origin
