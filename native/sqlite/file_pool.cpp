#include "sqlite/file_pool.h"

#ifdef F_OFD_SETLK

#include <dirent.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

namespace origin {
namespace {

constexpr size_t kParkedWithoutPressure = 8;
// Every SQLite must read-lock this byte on its way to any lock: https://sqlite.org/lockingv3.html
constexpr off_t kPendingByte = 0x40000000;
#ifdef __linux__
constexpr char kOpenDescriptors[] = "/proc/self/fd";
#else
constexpr char kOpenDescriptors[] = "/dev/fd";
#endif

struct flock lockOf(short type, off_t start = 0, off_t length = 0) {
  struct flock lock {};
  lock.l_type = type;
  lock.l_whence = SEEK_SET;
  lock.l_start = start;
  lock.l_len = length;
  return lock;
}

bool setLock(int descriptor, struct flock lock) { return fcntl(descriptor, F_OFD_SETLK, &lock) == 0; }

bool isLockedByAnyone(int descriptor) {
  struct flock lock = lockOf(F_WRLCK);
  return fcntl(descriptor, F_OFD_GETLK, &lock) != 0 || lock.l_type != F_UNLCK;
}

// SQLite refuses a descriptor below 3 by closing it and trying again, which would get the same one back.
void occupyStandardDescriptors() {
  for (int number = 0; number <= STDERR_FILENO; number++) {
    if (fcntl(number, F_GETFD) < 0) ::open("/dev/null", O_RDWR);
  }
}

}  // namespace

int FilePool::open(const char* path, int flags, int mode, std::string_view databasePath) {
  const bool writable = (flags & O_ACCMODE) != O_RDONLY;
  if (int reused = reuse(path, writable); reused >= 0) return reused;

  occupyStandardDescriptors();
  // Without O_NONBLOCK, a FIFO given as the database would hang the thread. Regular files ignore it.
  const int number = ::open(path, flags | O_NONBLOCK, mode);
  struct stat status;
  if (number < 0 || fstat(number, &status) != 0 || !S_ISREG(status.st_mode)) return number;
  const FileId file{status.st_dev, status.st_ino};
  Descriptor descriptor{number, file, file, writable, std::string(databasePath)};
  if (databasePath != path && stat(descriptor.databasePath.c_str(), &status) == 0) {
    descriptor.database = {status.st_dev, status.st_ino};
  }
  const std::lock_guard guard(mutex_);
  inUse_.insert_or_assign(number, std::move(descriptor));
  return number;
}

int FilePool::reuse(const char* path, bool writable) {
  struct stat status;
  if (stat(path, &status) != 0) return -1;
  const FileId file{status.st_dev, status.st_ino};
  const std::lock_guard guard(mutex_);
  const auto found = std::find_if(parked_.begin(), parked_.end(), [&](const Descriptor& parked) {
    return parked.file == file && parked.writable == writable;
  });
  // Permissions may have changed since it was opened.
  if (found == parked_.end() || faccessat(AT_FDCWD, path, writable ? R_OK | W_OK : R_OK, AT_EACCESS) != 0) {
    return -1;
  }
  const int number = found->number;
  inUse_.insert_or_assign(number, std::move(*found));
  parked_.erase(found);
  return number;
}

bool FilePool::park(int descriptor) {
  const std::lock_guard guard(mutex_);
  auto entry = inUse_.extract(descriptor);
  if (entry.empty()) return false;
  setLock(descriptor, lockOf(F_UNLCK));
  parked_.push_back(std::move(entry.mapped()));
  // Two tries for each one parked, so that files still in use elsewhere cannot make the rest pile up.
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
  for (const Descriptor& descriptor : group) {
    if (descriptor.number != gate) close(descriptor.number);
  }
  // The kernel drops the process's locks before it frees the description and so the gate.
  if (gate >= 0) close(gate);
  group.clear();
}

// A writable descriptor of the group's database, which a write lock needs, or -1.
int FilePool::openGate(Group& group) {
  const Descriptor& first = group.front();
  for (const Descriptor& descriptor : group) {
    if (descriptor.writable && descriptor.file == first.database) return descriptor.number;
  }
  struct stat status;
  const auto isTheDatabase = [&] { return FileId{status.st_dev, status.st_ino} == first.database; };
  if (stat(first.databasePath.c_str(), &status) != 0 || !isTheDatabase()) return -1;
  const int number = ::open(first.databasePath.c_str(), O_RDWR | O_CLOEXEC | O_NONBLOCK);
  if (number < 0) return -1;
  fstat(number, &status);
  const FileId file{status.st_dev, status.st_ino};
  // If the path was replaced just now, this is some other database's descriptor, and waits like any other.
  (isTheDatabase() ? group : parked_).push_back({number, file, file, true, first.databasePath});
  return isTheDatabase() ? number : -1;
}

// The kernel names only one of a file's lockers. But a POSIX lock of this process needs a descriptor of the
// file, so when all of those are ours, the locks belong to other processes or to our own connections.
bool FilePool::mayDropForeignLock(const Group& group) const {
  const auto isLocked = [](const Descriptor& parked) { return isLockedByAnyone(parked.number); };
  if (std::none_of(group.begin(), group.end(), isLocked)) return false;

  struct CloseFolder {
    void operator()(DIR* folder) const { closedir(folder); }
  };
  const std::unique_ptr<DIR, CloseFolder> folder(opendir(kOpenDescriptors));
  if (!folder) return true;
  while (const dirent* entry = readdir(folder.get())) {
    const int number = std::atoi(entry->d_name);
    struct stat status;
    if (entry->d_name[0] == '.' || isOurs(number, group) || fstat(number, &status) != 0) continue;
    const FileId file{status.st_dev, status.st_ino};
    const auto isSameFile = [&](const Descriptor& parked) { return parked.file == file; };
    if (std::any_of(group.begin(), group.end(), isSameFile)) return true;
  }
  return false;
}

bool FilePool::isOurs(int descriptor, const Group& group) const {
  const auto hasNumber = [&](const Descriptor& parked) { return parked.number == descriptor; };
  return inUse_.count(descriptor) || std::any_of(group.begin(), group.end(), hasNumber);
}

}  // namespace origin

#endif
