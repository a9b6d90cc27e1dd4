#include "sqlite/lock_guard.h"

#include "sqlite/file_pool.h"

#ifdef F_OFD_SETLK

#include <sqlite3.h>
#include <unistd.h>

#include <cstdarg>
#include <string_view>

namespace origin {
namespace {

FilePool& pool() {
  // Never destroyed: a worker may still close a connection while the process exits.
  static auto* const instance = new FilePool;
  return *instance;
}

decltype(sqlite3_vfs::xOpen) openUnixFile;
thread_local bool openingDatabase = false;
thread_local std::string unguardedDatabase;

int openFile(sqlite3_vfs* vfs, sqlite3_filename name, sqlite3_file* file, int flags, int* outFlags) {
  openingDatabase = name && (flags & SQLITE_OPEN_MAIN_DB);
  const int code = openUnixFile(vfs, name, file, flags, outFlags);
  openingDatabase = false;
  return code;
}

// Only a database and its -shm file are ever locked. Journals are opened and closed as usual.
int openPooled(const char* path, int flags, int mode) {
  constexpr std::string_view kSuffix = "-shm";
  const std::string_view name = path;
  const bool isIndex = name.size() > kSuffix.size() && name.substr(name.size() - kSuffix.size()) == kSuffix;
  if (!openingDatabase && !isIndex) return open(path, flags, mode);
  const std::string_view database = openingDatabase ? name : name.substr(0, name.size() - kSuffix.size());
  const auto [fd, isUnguarded] = pool().open(path, flags, mode, database);
  if (isUnguarded && unguardedDatabase.empty()) unguardedDatabase = database;
  return fd;
}

// This and the next two leave a file that is not in the pool as plain SQLite would have it.
int closePooled(int fd) { return pool().park(fd) ? 0 : close(fd); }

// Connections that SQLite finds to have one device and inode share their locks in memory and set them through
// any one fd. A device number for each fd makes each set its own. SQLite uses it for nothing else. They
// count down from the top, so as not to meet the real number of a file that is not in the pool.
int statAsOwnDevice(int fd, struct stat* status) {
  const int result = fstat(fd, status);
  if (pool().owns(fd)) status->st_dev = ~static_cast<dev_t>(fd);
  return result;
}

int lockByDescription(int fd, int command, ...) {
  va_list arguments;
  va_start(arguments, command);
  int result;
  if (command == F_GETLK || command == F_SETLK || command == F_SETLKW) {
    auto* lock = va_arg(arguments, struct flock*);
    lock->l_pid = 0;
    const int ownCommand = command == F_GETLK ? F_OFD_GETLK : command == F_SETLK ? F_OFD_SETLK : F_OFD_SETLKW;
    result = fcntl(fd, pool().owns(fd) ? ownCommand : command, lock);
  } else {
    result = fcntl(fd, command, va_arg(arguments, int));
  }
  va_end(arguments);
  return result;
}

bool kernelHasDescriptionLocks() {
  for (const char* path : {"/dev/null", "/"}) {
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) continue;
    struct flock lock {};
    lock.l_type = F_RDLCK;
    lock.l_whence = SEEK_SET;
    const bool supported = fcntl(fd, F_OFD_GETLK, &lock) == 0;
    close(fd);
    if (supported) return true;
  }
  return false;
}

template <typename Function>
void replaceSystemCall(sqlite3_vfs* vfs, const char* name, Function* function) {
  vfs->xSetSystemCall(vfs, name, reinterpret_cast<sqlite3_syscall_ptr>(function));
}

}  // namespace

bool installLockGuard() {
  sqlite3_vfs* standard = sqlite3_vfs_find("unix");
  openUnixFile = standard->xOpen;
  // The variants ("unix-none" and so on) can be named in an ATTACH URI, and close files too.
  for (sqlite3_vfs* vfs = sqlite3_vfs_find(nullptr); vfs; vfs = vfs->pNext) {
    if (vfs->xOpen == openUnixFile) vfs->xOpen = openFile;
  }
  replaceSystemCall(standard, "open", openPooled);
  replaceSystemCall(standard, "close", closePooled);
  replaceSystemCall(standard, "fstat", statAsOwnDevice);
  replaceSystemCall(standard, "fcntl", lockByDescription);
  return kernelHasDescriptionLocks();
}

std::string_view firstUnguardedFile() { return unguardedDatabase; }

void closeParkedFiles() { pool().releaseAll(); }

}  // namespace origin

#else

namespace origin {

bool installLockGuard() {
#ifdef _WIN32
  return true;  // Windows locks belong to the handle already.
#else
  return false;
#endif
}

std::string_view firstUnguardedFile() { return {}; }

void closeParkedFiles() {}

}  // namespace origin

#endif
