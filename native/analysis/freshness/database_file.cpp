#include "analysis/freshness/database_file.h"

#include <algorithm>
#include <atomic>
#include <cstring>

#include "analysis/engine/internals.h"
#include "sqlite/error.h"
#include "sqlite/scoped.h"

extern "C" {
#include "analysis/freshness/file_state.h"
}

namespace origin {
namespace {

sqlite3_file* openFileOf(Btree* btree) {
  sqlite3_file* file = sqlite3PagerFile(sqlite3BtreePager(btree));
  return file->pMethods ? file : nullptr;
}

}  // namespace

DatabaseFile::DatabaseFile(sqlite3* db, int database) : db_(db), btree_(db->aDb[database].pBt) {}

// Needs no lock.
bool DatabaseFile::isInTransaction() const { return sqlite3BtreeTxnState(btree_) != SQLITE_TXN_NONE; }

// Needs the shared lock that SQLite holds while its WAL is open, which keeps others from deleting the index.
// Never map the index here: SQLite would go on using that mapping, even of a file that was then deleted.
std::optional<DatabaseFile::WalHeader> DatabaseFile::peekWalHeader() const {
  const OriginFileState state = originFileState(btree_);
  if (state.lock < SQLITE_LOCK_SHARED || !state.walIndex) return std::nullopt;
  // A writer fills in the second copy, then the first. They are zero until a reader has built the index.
  const auto* words = static_cast<const volatile uint32_t*>(state.walIndex);
  WalHeader header;
  std::atomic_thread_fence(std::memory_order_seq_cst);
  std::copy_n(words, header.size(), header.begin());
  std::atomic_thread_fence(std::memory_order_acquire);
  if (header.front() == 0 || !std::equal(header.begin(), header.end(), words + header.size())) {
    return std::nullopt;
  }
  return header;
}

// Needs no lock, like SQLite's own first read of the header, but there must be no WAL to hold a newer one.
// https://sqlite.org/fileformat2.html#the_database_header
std::optional<uint32_t> DatabaseFile::peekCookie() const {
  constexpr int kWriteVersion = 18, kReadVersion = 19, kCookie = 40;
  sqlite3_file* file = openFileOf(btree_);
  if (!file || originFileState(btree_).hasWal) return std::nullopt;
  u8 header[kCookie + 4];
  if (file->pMethods->xRead(file, header, sizeof header, 0) != SQLITE_OK) return std::nullopt;
  if (header[kWriteVersion] != 1 || header[kReadVersion] != 1) return std::nullopt;
  return sqlite3Get4byte(header + kCookie);
}

// Needs a transaction, and makes one for the moment if there is none. PRAGMA schema_version would keep its
// lock until the user's COMMIT.
DatabaseFile::Version DatabaseFile::readVersion() const {
  // Read first: a commit that slips in after it then shows as a change next time.
  std::optional<WalHeader> walHeader = peekWalHeader();
  const bool needsLock = !isInTransaction();
  if (needsLock) {
    db_->busyHandler.nBusy = 0;
    if (int code = sqlite3BtreeBeginTrans(btree_, 0, nullptr)) throw Error(code, sqlite3_errstr(code));
  }
  u32 cookie = 0;
  sqlite3BtreeGetMeta(btree_, BTREE_SCHEMA_VERSION, &cookie);
  // A connection's first read is what maps the index. Its header counts if the read turns out to be as new.
  if (needsLock && !walHeader) {
    walHeader = peekWalHeader();
    if (mayLagBehind()) walHeader.reset();
  }
  if (needsLock) endRead();
  return {cookie, walHeader};
}

// Needs a WAL read lock, for there to be a snapshot. A writer, or a reader in rollback mode, keeps commits
// out.
bool DatabaseFile::mayLagBehind() const {
  if (sqlite3BtreeTxnState(btree_) != SQLITE_TXN_READ) return false;
  const OriginFileState state = originFileState(btree_);
  if (!state.hasWal) return false;
  const std::optional<WalHeader> latest = peekWalHeader();
  return !latest || !state.snapshot || std::memcmp(latest->data(), state.snapshot, sizeof *latest) != 0;
}

// Needs no more than a shared lock, or the second reader would wait for us. And the path must still lead to
// this file, or that reader would pair another database with our WAL.
const char* DatabaseFile::pathForSecondReader() const {
  sqlite3_file* file = openFileOf(btree_);
  if (!file || originFileState(btree_).lock != SQLITE_LOCK_SHARED) return nullptr;
  int hasMoved = 0;
  file->pMethods->xFileControl(file, SQLITE_FCNTL_HAS_MOVED, &hasMoved);
  return hasMoved ? nullptr : sqlite3BtreeGetFilename(btree_);
}

// Needs a read transaction with no cursor open. It must never commit a write.
void DatabaseFile::endRead() const {
  if (sqlite3BtreeTxnState(btree_) != SQLITE_TXN_READ || originFileState(btree_).hasCursors) return;
  // SQLite would keep the lock for the sake of other running statements, though they read other databases.
  const ScopedValue alone(db_->nVdbeRead, 0);
  sqlite3BtreeCommit(btree_);
}

}  // namespace origin
