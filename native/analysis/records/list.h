// Describing a short query makes some thirty small lists, and malloc would take a tenth of its time. So they
// are cut from one block for each thread, which starts again whenever none of them is left. A List is for the
// span of one call: one that is kept makes the others slower, though no less correct.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <vector>

namespace origin {

void* allocateInArena(size_t bytes);
// `bytes` is for the sanitizer, and may be 0 where the size is not known.
void freeInArena(void* block, size_t bytes) noexcept;

template <typename Element>
struct ArenaAllocator {
  using value_type = Element;

  ArenaAllocator() = default;
  template <typename Other>
  ArenaAllocator(ArenaAllocator<Other>) {}

  Element* allocate(size_t count) { return static_cast<Element*>(allocateInArena(count * sizeof(Element))); }
  void deallocate(Element* block, size_t count) noexcept { freeInArena(block, count * sizeof(Element)); }
  bool operator==(ArenaAllocator) const { return true; }
  bool operator!=(ArenaAllocator) const { return false; }
};

template <typename Element>
using List = std::vector<Element, ArenaAllocator<Element>>;

template <typename Key, typename Value>
using Map = std::map<Key, Value, std::less<>, ArenaAllocator<std::pair<const Key, Value>>>;

struct FreeInArena {
  void operator()(char* block) const noexcept { freeInArena(block, 0); }
};
using ArenaText = std::unique_ptr<char[], FreeInArena>;

}  // namespace origin
