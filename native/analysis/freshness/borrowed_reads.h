#pragma once

#include <sqlite3.h>

#include <cstdint>

namespace origin {

// Keeps the reads that answer a question, such as those that connect a virtual table or load a schema, from
// changing what the user's statements do. No statement that starts while it lives may outlive it.
// - While a transaction or an iterator is open, SQLite keeps every read lock. This gives the new ones back.
// - Otherwise each read is a transaction, whose end turns PRAGMA defer_foreign_keys off. This turns it on
//   again.
class BorrowedReads {
 public:
  explicit BorrowedReads(sqlite3* db);
  ~BorrowedReads();
  BorrowedReads(const BorrowedReads&) = delete;
  BorrowedReads& operator=(const BorrowedReads&) = delete;

 private:
  sqlite3* db_;
  bool defersForeignKeys_;
  // A bit for each database.
  uint64_t unlocked_ = 0;
};

}  // namespace origin
