#include "sqlite/thread_stack.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <pthread.h>
#endif
#ifdef __linux__
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#endif

namespace origin {

uintptr_t findStackEnd() {
#if defined(_WIN32)
  ULONG_PTR low = 0;
  ULONG_PTR high = 0;
  GetCurrentThreadStackLimits(&low, &high);
  return low;
#elif defined(__APPLE__)
  const pthread_t self = pthread_self();
  return reinterpret_cast<uintptr_t>(pthread_get_stackaddr_np(self)) - pthread_get_stacksize_np(self);
#else
#ifdef __linux__
  // musl reports only the part of the main stack that is mapped so far, and glibc needs /proc for it.
  if (rlimit limit{}; syscall(SYS_gettid) == getpid() && getrlimit(RLIMIT_STACK, &limit) == 0) {
    const uintptr_t size = std::min<rlim_t>(limit.rlim_cur, 64 << 20);
    // A quarter allows for the environment, and for the frames of JavaScript that are there already.
    return stackPosition() - size / 4 * 3;
  }
#endif
  if (pthread_attr_t attributes; pthread_getattr_np(pthread_self(), &attributes) == 0) {
    void* low = nullptr;
    size_t size = 0;
    pthread_attr_getstack(&attributes, &low, &size);
    pthread_attr_destroy(&attributes);
    return reinterpret_cast<uintptr_t>(low);
  }
  return stackPosition() - (1 << 20);
#endif
}

}  // namespace origin
