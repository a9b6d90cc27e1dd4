// SQLite bounds each expression, but not how far views and CTEs nest or what they multiply out to, so a short
// query can overflow the stack, eat all memory or compile for hours. It does survive any failed allocation.
// So once a compile is over budget, its allocations fail, and the passes that allocate nothing are told that
// one has. docs/reference/limits.md has the figures.
#pragma once

#include <sqlite3.h>

#include <cstddef>
#include <optional>
#include <string>

namespace origin::budget {

// Before sqlite3_initialize.
void install();

// The CPU time that one compile on `db` may take. `milliseconds` must outlive the connection.
void setTimeLimit(sqlite3* db, double* milliseconds);

// Lives for one call from JavaScript. Throws when too little stack is left to start. Once `isCancelled` says
// so, the compile in progress stops, and no other starts.
class Call {
 public:
  Call(int (*isCancelled)(void*), void* context);
  ~Call();
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
};

// Each of SQLite's compiles has a budget of its own, except that those within the life of this share one.
class Compile {
 public:
  Compile();
  ~Compile();
  Compile(const Compile&) = delete;
  Compile& operator=(const Compile&) = delete;
};

// While this lives inside a compile, every C++ allocation counts towards that compile's memory and time, and
// throws once either is used up. So an analysis needs no checks of its own, except in a recursion or a long
// loop that allocates nothing. It is suspended during any compile that starts meanwhile, since no exception
// may cross SQLite's frames.
class Analysis {
 public:
  Analysis();
  ~Analysis();
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;

 private:
  int outerDepth_;
};

// For operator new. What it throws is both an Error and a std::bad_alloc.
void chargeAllocation(size_t bytes);

// For our own recursion and long loops, which count towards the latest compile. Throws when either runs out.
void checkStackAndTime();

// Which budget ran out since this was last asked, if any did. SQLite reports that as a failed allocation.
std::optional<std::string> exhaustion();

}  // namespace origin::budget
