// Replaces operator new for this addon alone, so that a budget::Analysis sees what every container allocates.
// The library's other forms of new call this one, and its operator delete frees with free().
#include <cstdlib>
#include <new>

#include "sqlite/budget.h"

#ifdef __APPLE__
// <new> declares it visible, and there is no version script to hide it.
asm(".private_extern __Znwm");
#endif

[[gnu::noinline]] void* operator new(std::size_t bytes) {
  origin::budget::chargeAllocation(bytes);
#ifdef __SANITIZE_ADDRESS__
  // The sanitizer's operator delete takes only what came from its own new.
  void* block = operator new(bytes, std::nothrow);
#else
  void* block = std::malloc(bytes ? bytes : 1);
#endif
  if (!block) throw std::bad_alloc();
  return block;
}
