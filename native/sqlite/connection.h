#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "sqlite/error.h"
#include "sqlite/policy.h"
#include "sqlite/stand_ins.h"
#include "sqlite/statement.h"

namespace origin {

struct ConnectionOptions {
  std::string path;
  bool write = false;
  bool create = false;
  bool mayTouchFiles = true;
  bool defensive = true;
  bool doubleQuotedStrings = false;
  int busyTimeoutMs = 0;
  double compileTimeoutMs = HUGE_VAL;
};

class Connection {
 public:
  explicit Connection(const ConnectionOptions& options);
  // SQLite's callbacks point into the object.
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  sqlite3* handle() const { return handle_.get(); }
  // SQLite does not report this of an image.
  bool isReadOnly() const { return readOnly_; }
  Policy& policy() { return policy_; }
  StandIns& standIns() { return standIns_; }

  void loadImage(std::string_view image, bool write);
  // Calls `use` with the main database's bytes.
  void withImage(const std::function<void(std::string_view)>& use);
  void loadExtension(const std::string& path);
  // Allowed even where the connection's own SQL may touch no file.
  void attach(const std::string& name, const std::string& uri);

  Statement compile(const char* sql, Policy::Settings settings = Policy::Settings::kAllow);
  // Steps a statement from the user. False once there are no more rows.
  bool step(Statement& statement);
  // Runs a statement that writes to its end, and leaves nothing of it behind if a stand-in was called.
  void runWrite(Statement& statement, const std::function<void()>& onRow);

 private:
  struct Close {
    void operator()(sqlite3* db) const { sqlite3_close_v2(db); }
  };

  void configure(int option, bool enabled);
  void run(const char* sql);
  Error explained(Error error);

  bool readOnly_;
  double compileTimeoutMs_;
  Policy policy_;
  StandIns standIns_;
  std::unique_ptr<sqlite3, Close> handle_;
};

}  // namespace origin
