#pragma once

#include <sqlite3.h>

#include <array>
#include <cstdint>
#include <optional>

struct Btree;

namespace origin {

// One of a connection's databases, below SQLite's public API. Every call of ours to the b-tree, the pager or
// the VFS is here. Each states the lock that it needs, and checks it. docs/internals/upgrading-sqlite.md
// lists them.
class DatabaseFile {
 public:
  // https://sqlite.org/walformat.html#the_wal_index_header
  using WalHeader = std::array<uint32_t, 12>;

  struct Version {
    uint32_t cookie;
    // While the header stays the same as this, so does the cookie, unless the read lags behind.
    std::optional<WalHeader> walHeader;
  };

  DatabaseFile(sqlite3* db, int database);

  bool isInTransaction() const;
  // The header changes with every commit. Unset if it cannot be read just now.
  std::optional<WalHeader> peekWalHeader() const;
  // The schema cookie, if the file is in rollback mode. A writer may have put it there and not yet committed.
  std::optional<uint32_t> peekCookie() const;
  // The cookie as this connection's transaction sees it, or else as last committed.
  Version readVersion() const;
  // Whether a read is under way that may not see the last commit.
  bool mayLagBehind() const;
  // The file's path, if a second connection that opened it could read this database.
  const char* pathForSecondReader() const;
  // Only for a read that began within the current call, since no statement can be relying on that.
  void endRead() const;

 private:
  sqlite3* db_;
  // Null for a temp database that has not been used.
  Btree* btree_;
};

}  // namespace origin
