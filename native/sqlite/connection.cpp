#include "sqlite/connection.h"

#include <cstring>

#include "sqlite/budget.h"
#include "sqlite/scoped.h"
#include "sqlite/snapshot.h"

namespace origin {
namespace {

constexpr int kMaxStatementBytes = 64 << 20;
// Matching recurses once for each wildcard, and allocates nothing that the stack budget could refuse.
constexpr int kMaxLikePatternBytes = 5000;

struct Free {
  void operator()(void* block) const { sqlite3_free(block); }
};

// A write gets no second try: holding a snapshot, it could not wait for the write lock.
bool stepDespiteSchemaChanges(sqlite3* db, Statement& statement) {
  const bool isFirstStep = !sqlite3_stmt_busy(statement.handle());
  try {
    return statement.step();
  } catch (const Error& error) {
    if (error.code != "SQLITE_SCHEMA" || !isFirstStep || !statement.isReadOnly()) throw;
  }
  const Snapshot snapshot(db);
  return statement.step();
}

}  // namespace

Connection::Connection(const ConnectionOptions& options)
    : readOnly_(!options.write), compileTimeoutMs_(options.compileTimeoutMs) {
  const int flags = (options.write ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY) |
                    (options.create ? SQLITE_OPEN_CREATE : 0) | SQLITE_OPEN_URI | SQLITE_OPEN_EXRESCODE |
                    SQLITE_OPEN_NOMUTEX;
  sqlite3* db = nullptr;
  const int code = sqlite3_open_v2(options.path.c_str(), &db, flags, nullptr);
  handle_.reset(db);
  if (code != SQLITE_OK) throw Error::last(db);

  budget::setTimeLimit(db, &compileTimeoutMs_);
  sqlite3_busy_timeout(db, options.busyTimeoutMs);
  sqlite3_limit(db, SQLITE_LIMIT_SQL_LENGTH, kMaxStatementBytes);
  sqlite3_limit(db, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, kMaxLikePatternBytes);
  configure(SQLITE_DBCONFIG_DEFENSIVE, options.defensive);
  // On a read-only connection too, so that a write is described as the user's driver compiles it.
  configure(SQLITE_DBCONFIG_ENABLE_FKEY, true);
  configure(SQLITE_DBCONFIG_DQS_DDL, true);
  configure(SQLITE_DBCONFIG_DQS_DML, options.doubleQuotedStrings);
  if (!options.mayTouchFiles) run("PRAGMA temp_store = MEMORY");
  policy_.mayTouchFiles = options.mayTouchFiles;
  sqlite3_set_authorizer(db, Policy::authorize, &policy_);
}

void Connection::loadImage(std::string_view image, bool write) {
  auto* copy = static_cast<unsigned char*>(sqlite3_malloc64(image.size() + 1));
  if (!copy) throw Error(SQLITE_NOMEM, "the image is too large to copy into memory");
  if (!image.empty()) std::memcpy(copy, image.data(), image.size());
  // Bytes 18 and 19 mark WAL mode, which memory cannot be in: https://sqlite.org/c3ref/deserialize.html
  if (image.size() > 19 && copy[18] == 2 && copy[19] == 2) copy[18] = copy[19] = 1;
  const unsigned flags =
      SQLITE_DESERIALIZE_FREEONCLOSE | (write ? SQLITE_DESERIALIZE_RESIZEABLE : SQLITE_DESERIALIZE_READONLY);
  // SQLite loads an image by compiling an ATTACH.
  const ScopedValue allowed(policy_.mayTouchFiles, true);
  if (int code = sqlite3_deserialize(handle(), "main", copy, image.size(), image.size(), flags)) {
    throw Error(code, sqlite3_errstr(code));
  }
}

void Connection::withImage(const std::function<void(std::string_view)>& use) {
  sqlite3_int64 size = 0;
  const std::unique_ptr<unsigned char, Free> image(sqlite3_serialize(handle(), "main", &size, 0));
  if (!image && size != 0) throw Error(SQLITE_NOMEM, "the database is too large to copy");
  use({reinterpret_cast<const char*>(image.get()), static_cast<size_t>(size)});
}

void Connection::loadExtension(const std::string& path) {
  configure(SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, true);
  char* rawMessage = nullptr;
  const int code = sqlite3_load_extension(handle(), path.c_str(), nullptr, &rawMessage);
  const std::unique_ptr<char, Free> message(rawMessage);
  configure(SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, false);
  if (code != SQLITE_OK) {
    throw Error(code,
                "cannot load the extension " + path + ": " + (message ? rawMessage : sqlite3_errstr(code)));
  }
}

void Connection::attach(const std::string& name, const std::string& uri) {
  const ScopedValue allowed(policy_.mayTouchFiles, true);
  Statement statement = compile("ATTACH ? AS ?");
  statement.bindText(1, uri);
  statement.bindText(2, name);
  try {
    statement.step();
  } catch (const Error& error) {
    // SQLite's message for a file that it cannot read gives the URI and no cause.
    if (error.code == "SQLITE_ERROR") throw;
    throw Error(error.code, sqlite3_errstr(sqlite3_errcode(handle())));
  }
}

Statement Connection::compile(const char* sql, Policy::Settings settings) {
  const ScopedValue mode(policy_.settings, settings);
  try {
    return Statement(handle(), sql);
  } catch (const Error& error) {
    if (std::strcmp(error.what(), sqlite3_errstr(SQLITE_TOOBIG)) == 0) {
      throw Error(SQLITE_TOOBIG, "statement is too long: the limit is 64 MiB");
    }
    throw explained(error);
  }
}

bool Connection::step(Statement& statement) {
  bool hasRow;
  try {
    hasRow = stepDespiteSchemaChanges(handle(), statement);
  } catch (const Error& error) {
    standIns_.checkCollationsUnused();
    throw explained(error);
  }
  standIns_.checkCollationsUnused();
  return hasRow;
}

void Connection::runWrite(Statement& statement, const std::function<void()>& onRow) {
  // Outside a transaction, the stand-ins veto the commit.
  const bool needsSavepoint = standIns_.hasCollations() && !sqlite3_get_autocommit(handle());
  if (needsSavepoint) run("SAVEPOINT sqlite_origin_write");
  const auto finish = [&](bool undo) {
    sqlite3_reset(statement.handle());
    if (!needsSavepoint || sqlite3_get_autocommit(handle())) return;
    if (undo) run("ROLLBACK TO sqlite_origin_write");
    run("RELEASE sqlite_origin_write");
  };
  try {
    while (step(statement)) onRow();
  } catch (const CollationCalled&) {
    finish(true);
    throw;
  } catch (...) {
    // SQLite has already undone as much as the statement's ON CONFLICT asks for.
    finish(false);
    throw;
  }
  finish(false);
}

void Connection::configure(int option, bool enabled) {
  sqlite3_db_config(handle(), option, static_cast<int>(enabled), nullptr);
}

void Connection::run(const char* sql) { compile(sql).step(); }

Error Connection::explained(Error error) {
  const char* refusal = std::exchange(policy_.refusal, nullptr);
  return refusal && error.code == "SQLITE_AUTH" ? Error(SQLITE_AUTH, refusal) : error;
}

}  // namespace origin
