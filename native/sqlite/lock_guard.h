// POSIX locks belong to the process: two copies of SQLite in it do not see each other's locks, and either
// drops the other's by closing the file. The guard makes each of our connections lock like a process of
// its own. docs/guides/beside-your-driver.md has the design.
#pragma once

namespace origin {

// Returns whether sharing a file is now safe, which it is not where the system lacks the locks for it.
bool installLockGuard();

// Closes each file that a closed connection left parked, if that can now drop no lock.
void closeParkedFiles();

}  // namespace origin
