#include "sqlite/file_pool.h"

#ifdef F_OFD_SETLK

#include <dirent.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <memory>

namespace origin {
namespace {

constexpr size_t kParkedWithoutPressure = 8;
// Every SQLite must read-lock this byte on its way to any lock: https://sqlite.org/lockingv3.html
constexpr off_t kPendingByte = 0x40000000;
#ifdef __linux__
constexpr char kOpenFilesFolder[] = "/proc/self/fd";
#else
constexpr char kOpenFilesFolder[] = "/dev/fd";
#endif

struct flock lockOf(short type, off_t start = 0, off_t length = 0) {
  struct flock lock {};
  lock.l_type = type;
  lock.l_whence = SEEK_SET;
  lock.l_start = start;
  lock.l_len = length;
  return lock;
}

bool setLock(int fd, struct flock lock) { return fcntl(fd, F_OFD_SETLK, &lock) == 0; }

bool isLockedByAnyone(int fd) {
  struct flock lock = lockOf(F_WRLCK);
  return fcntl(fd, F_OFD_GETLK, &lock) != 0 || lock.l_type != F_UNLCK;
}

// On macOS it is for each file system to grant them, and some network ones do not.
bool grantsDescriptionLocks(int fd) {
  // Past the end of the largest database, so that the trial is in nobody's way.
  constexpr off_t kUnusedByte = off_t{1} << 48;
  struct flock lock = lockOf(F_RDLCK, kUnusedByte, 1);
  if (fcntl(fd, F_OFD_GETLK, &lock) != 0) return false;
  if (!setLock(fd, lockOf(F_RDLCK, kUnusedByte, 1))) return errno == EAGAIN || errno == EACCES;
  setLock(fd, lockOf(F_UNLCK));
  return true;
}

// SQLite refuses an fd below 3 by closing it and trying again, which would get the same one back.
void occupyStandardStreams() {
  for (int fd = 0; fd <= STDERR_FILENO; fd++) {
    if (fcntl(fd, F_GETFD) < 0) ::open("/dev/null", O_RDWR);
  }
}

}  // namespace

FilePool::Opened FilePool::open(const char* path, int flags, int mode, std::string_view databasePath) {
  const bool writable = (flags & O_ACCMODE) != O_RDONLY;
  if (int reused = reuse(path, writable); reused >= 0) return {reused};

  occupyStandardStreams();
  // Without O_NONBLOCK, a FIFO given as the database would hang the thread. Regular files ignore it.
  const int fd = ::open(path, flags | O_NONBLOCK, mode);
  struct stat status;
  if (fd < 0 || fstat(fd, &status) != 0 || !S_ISREG(status.st_mode)) return {fd};
  if (!grantsDescriptionLocks(fd)) return {fd, true};
  const FileId file{status.st_dev, status.st_ino};
  OpenFile opened{fd, file, file, writable, std::string(databasePath)};
  if (databasePath != path && stat(opened.databasePath.c_str(), &status) == 0) {
    opened.database = {status.st_dev, status.st_ino};
  }
  const std::lock_guard guard(mutex_);
  inUse_.insert_or_assign(fd, std::move(opened));
  return {fd};
}

bool FilePool::owns(int fd) {
  const std::lock_guard guard(mutex_);
  return inUse_.count(fd);
}

int FilePool::reuse(const char* path, bool writable) {
  struct stat status;
  if (stat(path, &status) != 0) return -1;
  const FileId file{status.st_dev, status.st_ino};
  const std::lock_guard guard(mutex_);
  const auto found = std::find_if(parked_.begin(), parked_.end(), [&](const OpenFile& parked) {
    return parked.file == file && parked.writable == writable;
  });
  // Permissions may have changed since it was opened.
  if (found == parked_.end() || faccessat(AT_FDCWD, path, writable ? R_OK | W_OK : R_OK, AT_EACCESS) != 0) {
    return -1;
  }
  const int fd = found->fd;
  inUse_.insert_or_assign(fd, std::move(*found));
  parked_.erase(found);
  return fd;
}

bool FilePool::park(int fd) {
  const std::lock_guard guard(mutex_);
  auto entry = inUse_.extract(fd);
  if (entry.empty()) return false;
  setLock(fd, lockOf(F_UNLCK));
  parked_.push_back(std::move(entry.mapped()));
  // Try to close two files for each that is parked, so that the pool shrinks though some are still locked.
  for (int tries = 0; tries < 2 && parked_.size() > kParkedWithoutPressure; tries++) releaseOldest();
  return true;
}

void FilePool::releaseAll() {
  const std::lock_guard guard(mutex_);
  for (size_t tries = parked_.size(); tries > 0 && !parked_.empty(); tries--) releaseOldest();
}

void FilePool::releaseOldest() {
  const FileId database = parked_.front().database;
  Group group;
  for (auto next = parked_.begin(); next != parked_.end();) {
    const auto current = next++;
    if (current->database == database) group.splice(group.end(), parked_, current);
  }
  release(group);
  parked_.splice(parked_.end(), group);
}

// Empties `group` if closing it can drop no lock.
void FilePool::release(Group& group) {
  if (mayDropForeignLock(group)) return;
  // Another thread could take a lock between that check and the close. None can while we hold the pending
  // byte. Where we may not write the file, the process holds at most a read lock on it.
  const int gate = openGate(group);
  if (gate >= 0) {
    if (!setLock(gate, lockOf(F_WRLCK, kPendingByte, 1))) return;
    if (mayDropForeignLock(group)) {
      setLock(gate, lockOf(F_UNLCK));
      return;
    }
  }
  for (const OpenFile& parked : group) {
    if (parked.fd != gate) close(parked.fd);
  }
  // Last, so that the pending byte stays locked until every close has taken effect.
  if (gate >= 0) close(gate);
  group.clear();
}

// The group's database, open for writing as a write lock needs it to be, or -1.
int FilePool::openGate(Group& group) {
  const OpenFile& first = group.front();
  for (const OpenFile& parked : group) {
    if (parked.writable && parked.file == first.database) return parked.fd;
  }
  struct stat status;
  const auto isTheDatabase = [&] { return FileId{status.st_dev, status.st_ino} == first.database; };
  if (stat(first.databasePath.c_str(), &status) != 0 || !isTheDatabase()) return -1;
  const int fd = ::open(first.databasePath.c_str(), O_RDWR | O_CLOEXEC | O_NONBLOCK);
  if (fd < 0) return -1;
  fstat(fd, &status);
  const FileId file{status.st_dev, status.st_ino};
  // If the path was replaced just now, this is some other database, which is parked in its turn.
  (isTheDatabase() ? group : parked_).push_back({fd, file, file, true, first.databasePath});
  return isTheDatabase() ? fd : -1;
}

// The kernel names only one of a file's lockers. But a POSIX lock of this process needs the file to be open
// in it, so when every such fd is ours, the locks belong to other processes or to our own connections.
bool FilePool::mayDropForeignLock(const Group& group) const {
  const auto isLocked = [](const OpenFile& parked) { return isLockedByAnyone(parked.fd); };
  if (std::none_of(group.begin(), group.end(), isLocked)) return false;

  struct CloseFolder {
    void operator()(DIR* folder) const { closedir(folder); }
  };
  const std::unique_ptr<DIR, CloseFolder> folder(opendir(kOpenFilesFolder));
  if (!folder) return true;
  while (const dirent* entry = readdir(folder.get())) {
    const int fd = std::atoi(entry->d_name);
    struct stat status;
    if (entry->d_name[0] == '.' || isOurs(fd, group) || fstat(fd, &status) != 0) continue;
    const FileId file{status.st_dev, status.st_ino};
    const auto isSameFile = [&](const OpenFile& parked) { return parked.file == file; };
    if (std::any_of(group.begin(), group.end(), isSameFile)) return true;
  }
  return false;
}

bool FilePool::isOurs(int fd, const Group& group) const {
  const auto hasFd = [&](const OpenFile& parked) { return parked.fd == fd; };
  return inUse_.count(fd) || std::any_of(group.begin(), group.end(), hasFd);
}

}  // namespace origin

#endif
