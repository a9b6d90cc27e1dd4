#include "analysis/records/list.h"

#include <cstdint>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

namespace origin {
namespace {

constexpr size_t kAlignment = 8;
constexpr size_t kArenaBytes = 24 * 1024;

// The sanitizer watches only what comes from malloc, unless it is told which bytes are in use.
#ifdef __SANITIZE_ADDRESS__
// After each block, so that an overrun does not land in the next.
constexpr size_t kGapBytes = kAlignment;
void markUsed(void* start, size_t bytes) { ASAN_UNPOISON_MEMORY_REGION(start, bytes); }
void markFree(void* start, size_t bytes) { ASAN_POISON_MEMORY_REGION(start, bytes); }
#else
constexpr size_t kGapBytes = 0;
void markUsed(void*, size_t) {}
void markFree(void*, size_t) {}
#endif

struct Arena {
  size_t used;
  size_t blocks;
  alignas(kAlignment) char bytes[kArenaBytes];
};
thread_local Arena arena;

}  // namespace

void* allocateInArena(size_t bytes) {
  Arena& current = arena;
  if (bytes + kGapBytes >= kArenaBytes - current.used) return ::operator new(bytes);
  if (current.used == 0) markFree(current.bytes, kArenaBytes);
  void* const block = current.bytes + current.used;
  current.used += (bytes + kGapBytes + kAlignment - 1) / kAlignment * kAlignment;
  current.blocks++;
  markUsed(block, bytes);
  return block;
}

void freeInArena(void* block, size_t bytes) noexcept {
  Arena& current = arena;
  const uintptr_t offset = reinterpret_cast<uintptr_t>(block) - reinterpret_cast<uintptr_t>(current.bytes);
  if (offset >= kArenaBytes) return ::operator delete(block);
  markFree(block, bytes);
  if (--current.blocks > 0) return;
  markFree(current.bytes, current.used);
  current.used = 0;
}

}  // namespace origin
