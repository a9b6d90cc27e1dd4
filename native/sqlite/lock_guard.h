// POSIX locks belong to the process: two copies of SQLite in it do not see each other's locks, and either
// drops the other's by closing the file. The guard makes each of our connections lock like a process of
// its own. docs/guides/beside-your-driver.md has the design.
#pragma once

#include <string_view>

namespace origin {

// Returns whether the kernel has the locks that the guard needs. A file system may still refuse them.
bool installLockGuard();

// The first database that this thread opened on such a file system, or nothing. It has SQLite's usual locks.
std::string_view firstUnguardedFile();

// Closes each file that a closed connection left parked, if that can now drop no lock.
void closeParkedFiles();

}  // namespace origin
