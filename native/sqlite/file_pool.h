#pragma once

#ifndef _WIN32
#include <fcntl.h>
#include <sys/stat.h>
#endif

#ifdef F_OFD_SETLK

#include <list>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace origin {

// Owns the descriptors of databases and -shm files. Closing one would drop every POSIX lock that the process
// holds on its file, so it is parked instead: reused by the next open, and closed only when that is harmless.
class FilePool {
 public:
  // As open(2). `databasePath` is the database that the file is, or belongs to.
  int open(const char* path, int flags, int mode, std::string_view databasePath);
  // Unlocks and keeps a descriptor. False if it is not from this pool.
  bool park(int descriptor);
  // Closes every parked descriptor that can be closed now.
  void releaseAll();

 private:
  using FileId = std::pair<dev_t, ino_t>;
  struct Descriptor {
    int number;
    FileId file;
    FileId database;
    bool writable;
    std::string databasePath;
  };
  // Descriptors that are closed together: those of one database and its -shm files.
  using Group = std::list<Descriptor>;

  int reuse(const char* path, bool writable);
  void releaseOldest();
  void release(Group& group);
  int openGate(Group& group);
  bool mayDropForeignLock(const Group& group) const;
  bool isOurs(int descriptor, const Group& group) const;

  std::mutex mutex_;
  std::unordered_map<int, Descriptor> inUse_;
  // Oldest first.
  std::list<Descriptor> parked_;
};

}  // namespace origin

#endif
