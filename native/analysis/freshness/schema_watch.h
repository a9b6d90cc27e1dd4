#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/freshness/database_file.h"
#include "sqlite/connection.h"

namespace origin {

// Keeps SQLite's in-memory schema equal to the committed one. SQLite itself checks only when it runs a
// statement, never when it compiles one.
class SchemaWatch {
 public:
  // Thrown by `refresh` when only an unfinished statement keeps the connection from seeing a newer schema.
  static constexpr char kHeldBackCode[] = "SCHEMA_HELD_BACK";

  explicit SchemaWatch(Connection& connection) : connection_(connection) {}

  // Reloads the schema of each database that has changed. Returns a number that changes whenever any may
  // have.
  uint32_t refresh();
  // Like `refresh`, but does not look past the snapshot of a read that is under way.
  uint32_t refreshWithinSnapshot();
  // The connection itself ran something that may have changed a schema, or the list of databases.
  void invalidate();
  uint32_t generation() const { return generation_; }
  bool hasChangedSince(uint32_t generation) { return refreshWithinSnapshot() != generation; }

 private:
  struct Seen {
    std::optional<uint32_t> cookie;
    // SQLite's count of the times that it has thrown this schema away, as it does on a rollback.
    int resets = 0;
    // While the header is still this, nothing has been committed since the cookie was read.
    std::optional<DatabaseFile::WalHeader> walHeader;
  };

  uint32_t refresh(bool mayKeepSnapshot);
  bool isUnchanged(int database) const;
  void verify(int database, bool mayKeepSnapshot);
  std::optional<uint32_t> readLatestCookie(const DatabaseFile& file) const;
  void loadSchemas();
  void noteLoaded(int database);

  Connection& connection_;
  std::vector<Seen> seen_;
  uint32_t generation_ = 1;
};

}  // namespace origin
