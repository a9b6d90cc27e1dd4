#pragma once

#include <sqlite3.h>

#include <list>
#include <string>

#include "sqlite/error.h"

namespace origin {

struct CollationCalled : Error {
  using Error::Error;
};

// Functions and collations that only the application's driver implements. Statements that use them compile,
// and fail if they come to call one.
class StandIns {
 public:
  void addFunction(sqlite3* db, const std::string& name, bool aggregate);
  void addCollation(sqlite3* db, const std::string& name);

  bool hasCollations() const { return !collations_.empty(); }
  // A collation cannot report an error, so whoever steps a statement must ask. Throws if one was called.
  void checkCollationsUnused();

 private:
  struct Collation {
    StandIns* owner;
    std::string name;
  };
  static int compare(void* collation, int, const void*, int, const void*);
  static int vetoCommit(void* standIns);

  std::list<std::string> failureMessages_;
  std::list<Collation> collations_;
  const Collation* called_ = nullptr;
};

}  // namespace origin
