// Preloaded into a process on Linux, this refuses open-file-description locks for the files whose path starts with
// REFUSE_LOCKS_UNDER, as some network file systems do on macOS. With REFUSE_ONLY_TO_LOCK, it still answers questions.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static int isRefused(int fd, int command) {
  const int asks = command == F_OFD_GETLK && !getenv("REFUSE_ONLY_TO_LOCK");
  if (!asks && command != F_OFD_SETLK && command != F_OFD_SETLKW) return 0;
  const char *prefix = getenv("REFUSE_LOCKS_UNDER");
  char link[32], path[4096] = {0};
  snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
  return readlink(link, path, sizeof path - 1) > 0 && strncmp(path, prefix, strlen(prefix)) == 0;
}

int fcntl(int fd, int command, ...) {
  va_list arguments;
  va_start(arguments, command);
  void *argument = va_arg(arguments, void *);
  va_end(arguments);
  if (!isRefused(fd, command)) return syscall(SYS_fcntl, fd, command, argument);
  errno = ENOTSUP;
  return -1;
}

int fcntl64(int fd, int command, ...) __attribute__((alias("fcntl")));
