#include "analysis/freshness/borrowed_reads.h"

#include "analysis/engine/internals.h"

namespace origin {

static_assert(SQLITE_MAX_DB <= 64);

BorrowedReads::BorrowedReads(sqlite3* db) : db_(db) {
  for (int index = 0; !db->autoCommit && index < db->nDb; index++) {
    if (sqlite3BtreeTxnState(db->aDb[index].pBt) == SQLITE_TXN_NONE) unlocked_ |= uint64_t{1} << index;
  }
}

BorrowedReads::~BorrowedReads() {
  for (int index = 0; unlocked_ && index < db_->nDb; index++) {
    Btree* btree = db_->aDb[index].pBt;
    if ((unlocked_ >> index & 1) && sqlite3BtreeTxnState(btree) == SQLITE_TXN_READ) sqlite3BtreeCommit(btree);
  }
}

}  // namespace origin
