#pragma once

#include <sqlite3.h>

#include <cstdint>

namespace origin {

// While a transaction or an iterator is open, SQLite keeps every read lock, also those taken to connect a
// virtual table or load a schema. This gives back the ones that were taken while it lived, so no statement
// that starts in that time may outlive it.
class BorrowedReads {
 public:
  explicit BorrowedReads(sqlite3* db);
  ~BorrowedReads();
  BorrowedReads(const BorrowedReads&) = delete;
  BorrowedReads& operator=(const BorrowedReads&) = delete;

 private:
  sqlite3* db_;
  // A bit for each database.
  uint64_t unlocked_ = 0;
};

}  // namespace origin
