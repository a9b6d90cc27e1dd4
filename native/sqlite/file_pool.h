#pragma once

#ifndef _WIN32
#include <fcntl.h>
#endif

// Open-file-description locks belong to one open of a file, not to the process. Their numbers are fixed by
// each kernel, and older headers leave them out. Whether they work is asked of each file.
#if !defined(F_OFD_SETLK) && defined(__APPLE__)
#define F_OFD_SETLK 90
#define F_OFD_SETLKW 91
#define F_OFD_GETLK 92
#elif !defined(F_OFD_SETLK) && defined(__linux__)
#define F_OFD_GETLK 36
#define F_OFD_SETLK 37
#define F_OFD_SETLKW 38
#endif

#ifdef F_OFD_SETLK

#include <sys/stat.h>

#include <list>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace origin {

// Owns our open databases and -shm files. Closing one would drop every POSIX lock that the process
// holds on its file, so it is parked instead: reused by the next open, and closed only when that is harmless.
class FilePool {
 public:
  struct Opened {
    // As from open(2).
    int fd;
    // Its file system refuses open-file-description locks, so it stays out of the pool.
    bool isUnguarded = false;
  };

  // `databasePath` is the database that the file is, or belongs to.
  Opened open(const char* path, int flags, int mode, std::string_view databasePath);
  bool owns(int fd);
  // Unlocks and keeps an open file. False if it is not from this pool.
  bool park(int fd);
  // Closes every parked file that can be closed now.
  void releaseAll();

 private:
  using FileId = std::pair<dev_t, ino_t>;
  struct OpenFile {
    int fd;
    FileId file;
    FileId database;
    bool writable;
    std::string databasePath;
  };
  // Files that are closed together: one database and its -shm files.
  using Group = std::list<OpenFile>;

  int reuse(const char* path, bool writable);
  void releaseOldest();
  void release(Group& group);
  int openGate(Group& group);
  bool mayDropForeignLock(const Group& group) const;
  bool isOurs(int fd, const Group& group) const;

  std::mutex mutex_;
  std::unordered_map<int, OpenFile> inUse_;
  // Oldest first.
  std::list<OpenFile> parked_;
};

}  // namespace origin

#endif
