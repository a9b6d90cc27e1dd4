// SQLite bounds each expression, but not how far views and CTEs nest or what they multiply out to, so a short
// query can overflow the stack or eat all memory. It does survive any failed allocation: the allocator
// installed here fails once a call is over budget.
#pragma once

#include <cstddef>

namespace origin::budget {

// Before sqlite3_initialize.
void install();

// Lives for one call from JavaScript. Throws when too little stack is left to start.
class Call {
 public:
  Call();
  ~Call();
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
};

// Lives for one sqlite3_prepare.
class Compile {
 public:
  Compile();
  ~Compile();
  Compile(const Compile&) = delete;
  Compile& operator=(const Compile&) = delete;
};

// For our own recursion. Throws when the stack is nearly used up.
void checkStack();

// Why an allocation was refused since this was last asked, or null.
const char* exhaustion();

}  // namespace origin::budget
