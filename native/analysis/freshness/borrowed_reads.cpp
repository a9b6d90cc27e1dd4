#include "analysis/freshness/borrowed_reads.h"

#include "analysis/engine/internals.h"
#include "analysis/freshness/database_file.h"

namespace origin {

static_assert(SQLITE_MAX_DB <= 64);

BorrowedReads::BorrowedReads(sqlite3* db) : db_(db), defersForeignKeys_(db->flags & SQLITE_DeferFKs) {
  const bool keepsLocks = !db->autoCommit || db->nVdbeRead > 0;
  for (int index = 0; keepsLocks && index < db->nDb; index++) {
    if (!DatabaseFile(db, index).isInTransaction()) unlocked_ |= uint64_t{1} << index;
  }
}

BorrowedReads::~BorrowedReads() {
  if (defersForeignKeys_) db_->flags |= SQLITE_DeferFKs;
  for (int index = 0; unlocked_ && index < db_->nDb; index++) {
    if (unlocked_ >> index & 1) DatabaseFile(db_, index).endRead();
  }
}

}  // namespace origin
