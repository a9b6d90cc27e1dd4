#include "analysis/records/list.h"

#include <cstdint>

namespace origin {
namespace {

constexpr size_t kAlignment = 8;
#ifdef __SANITIZE_ADDRESS__
// The sanitizer watches only what comes from malloc.
constexpr size_t kArenaBytes = kAlignment;
#else
constexpr size_t kArenaBytes = 24 * 1024;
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
  if (bytes >= kArenaBytes - current.used) return ::operator new(bytes);
  void* const block = current.bytes + current.used;
  current.used += (bytes + kAlignment - 1) / kAlignment * kAlignment;
  current.blocks++;
  return block;
}

void freeInArena(void* block) noexcept {
  Arena& current = arena;
  const uintptr_t offset = reinterpret_cast<uintptr_t>(block) - reinterpret_cast<uintptr_t>(current.bytes);
  if (offset >= kArenaBytes) return ::operator delete(block);
  if (--current.blocks == 0) current.used = 0;
}

}  // namespace origin
