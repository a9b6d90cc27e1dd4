#include "analysis/freshness/schema_watch.h"

#include <algorithm>

#include "analysis/engine/schema_access.h"

namespace origin {
namespace {

Pager* pagerOf(sqlite3* db, int database) { return sqlite3BtreePager(db->aDb[database].pBt); }

bool isInWalMode(Pager* pager) { return sqlite3PagerGetJournalMode(pager) == PAGER_JOURNALMODE_WAL; }

// In rollback mode a commit has written the header before it counts, so no lock is needed to see that the
// cookie is still the one we know: https://sqlite.org/fileformat2.html#the_database_header
bool headerHasCookie(sqlite3_file* file, uint32_t cookie) {
  constexpr int kWriteVersionOffset = 18;
  constexpr int kCookieOffset = 40;
  u8 header[kCookieOffset + 4];
  return file->pMethods && file->pMethods->xRead(file, header, sizeof header, 0) == SQLITE_OK &&
         header[kWriteVersionOffset] == 1 && sqlite3Get4byte(header + kCookieOffset) == cookie;
}

}  // namespace

uint32_t SchemaWatch::refresh() { return refresh(!sqlite3_get_autocommit(connection_.handle())); }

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
  bool allLoaded = true;
  for (int database = 0; database < db->nDb; database++) {
    // No other connection can change the temp database.
    if (database != kTempDatabase && !isUnchanged(database)) verify(database, mayKeepSnapshot);
    allLoaded &= DbHasProperty(db, database, DB_SchemaLoaded);
  }
  if (!allLoaded) loadSchemas();
  return generation_;
}

bool SchemaWatch::isUnchanged(int database) const {
  const Seen& seen = seen_[database];
  sqlite3* db = connection_.handle();
  if (seen.cookie != static_cast<uint32_t>(db->aDb[database].pSchema->schema_cookie)) return false;
  Pager* pager = pagerOf(db, database);
  if (isInWalMode(pager)) return seen.walHeader && seen.walHeader == readWalHeader(database);
  return headerHasCookie(sqlite3PagerFile(pager), *seen.cookie);
}

void SchemaWatch::verify(int database, bool mayKeepSnapshot) {
  sqlite3* db = connection_.handle();
  const Db& entry = db->aDb[database];
  // Read first: a commit that slips in after it then shows as a change next time.
  std::optional<WalHeader> walHeader = readWalHeader(database);
  const bool hasSnapshot =
      sqlite3BtreeTxnState(entry.pBt) == SQLITE_TXN_READ && isInWalMode(pagerOf(db, database));
  const uint32_t cookie = readCookie(database);
  if (hasSnapshot && mayKeepSnapshot) {
    walHeader.reset();
  } else if (hasSnapshot && readLatestCookie(database) != cookie) {
    throw Error(kHeldBackCode, "an open iterator holds an older schema");
  }
  if (cookie != static_cast<uint32_t>(entry.pSchema->schema_cookie)) sqlite3ResetOneSchema(db, database);
  if (cookie != seen_[database].cookie) generation_++;
  seen_[database] = {cookie, walHeader};
}

std::optional<SchemaWatch::WalHeader> SchemaWatch::readWalHeader(int database) const {
  Pager* pager = pagerOf(connection_.handle(), database);
  // In exclusive mode the index may be in private memory.
  if (!isInWalMode(pager) ||
      sqlite3PagerLockingMode(pager, PAGER_LOCKINGMODE_QUERY) != PAGER_LOCKINGMODE_NORMAL) {
    return std::nullopt;
  }
  constexpr int kRegionBytes = 32768;
  sqlite3_file* file = sqlite3PagerFile(pager);
  volatile void* region = nullptr;
  if (!file->pMethods || file->pMethods->iVersion < 2 || !file->pMethods->xShmMap ||
      file->pMethods->xShmMap(file, 0, kRegionBytes, 0, &region) != SQLITE_OK || !region) {
    return std::nullopt;
  }
  file->pMethods->xShmBarrier(file);
  WalHeader header;
  std::copy_n(static_cast<volatile uint32_t*>(region), header.size(), header.begin());
  // The copies differ while a writer is between the two, and are zero before the first reader builds them.
  const auto second = header.begin() + header.size() / 2;
  if (header.front() == 0 || !std::equal(header.begin(), second, second)) return std::nullopt;
  return header;
}

// Unlike PRAGMA schema_version, this leaves no lock behind inside a transaction that has not read yet.
uint32_t SchemaWatch::readCookie(int database) {
  sqlite3* db = connection_.handle();
  Btree* btree = db->aDb[database].pBt;
  const bool needsLock = sqlite3BtreeTxnState(btree) == SQLITE_TXN_NONE;
  if (needsLock) {
    db->busyHandler.nBusy = 0;
    if (int code = sqlite3BtreeBeginTrans(btree, 0, nullptr)) throw Error(code, sqlite3_errstr(code));
  }
  u32 cookie = 0;
  sqlite3BtreeGetMeta(btree, BTREE_SCHEMA_VERSION, &cookie);
  if (needsLock) sqlite3BtreeCommit(btree);
  return cookie;
}

// A connection cannot see past its own snapshot, so this asks another.
uint32_t SchemaWatch::readLatestCookie(int database) {
  sqlite3* db = connection_.handle();
  if (sqlite3PagerLockingMode(pagerOf(db, database), PAGER_LOCKINGMODE_QUERY) != PAGER_LOCKINGMODE_NORMAL) {
    return readCookie(database);
  }
  ConnectionOptions options;
  options.path = sqlite3BtreeGetFilename(db->aDb[database].pBt);
  options.busyTimeoutMs = db->busyTimeout;
  Connection other(options);
  return SchemaWatch(other).readCookie(0);
}

void SchemaWatch::loadSchemas() {
  sqlite3* db = connection_.handle();
  db->busyHandler.nBusy = 0;
  char* message = nullptr;
  int code = sqlite3Init(db, &message);
  const std::string reason = message ? message : sqlite3_errstr(code);
  sqlite3DbFree(db, message);
  if ((code = sqlite3ApiExit(db, code)) != SQLITE_OK) throw Error(code, reason);
  // What was loaded may be newer than the cookie read a moment before.
  for (int database = 0; database < db->nDb; database++) {
    const auto loaded = static_cast<uint32_t>(db->aDb[database].pSchema->schema_cookie);
    if (database == kTempDatabase || seen_[database].cookie == loaded) continue;
    seen_[database] = {loaded, std::nullopt};
    generation_++;
  }
}

}  // namespace origin
