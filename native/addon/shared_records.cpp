#include "addon/shared_records.h"

#include <algorithm>
#include <cstring>

namespace origin {
namespace {

constexpr size_t kMostBytesKept = 1 << 20;
constexpr size_t kBytesPerRecord = 100;

uint32_t hashOf(std::string_view bytes) {
  uint64_t hash = bytes.size();
  const auto mix = [&](uint64_t word) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 32;
  };
  uint64_t word = 0;
  if (bytes.size() < sizeof word) {
    for (const char byte : bytes) word = word << 8 | static_cast<unsigned char>(byte);
  } else {
    const char* const last = bytes.data() + bytes.size() - sizeof word;
    for (const char* next = bytes.data(); next < last; next += sizeof word) {
      std::memcpy(&word, next, sizeof word);
      mix(word);
    }
    std::memcpy(&word, last, sizeof word);
  }
  mix(word);
  return static_cast<uint32_t>(hash);
}

}  // namespace

std::pair<size_t, bool> SharedRecords::numberOf(std::string_view packed) {
  if (2 * size() >= slots_.size()) addSlots();
  const uint32_t hash = hashOf(packed);
  const size_t mask = slots_.size() - 1;
  size_t place = hash & mask;
  for (; slots_[place].number != 0; place = (place + 1) & mask) {
    const Slot& slot = slots_[place];
    if (slot.hash == hash && record(slot.number) == packed) return {slot.number, false};
  }
  version_++;
  bytes_.append(packed);
  ends_.push_back(bytes_.size());
  slots_[place] = {hash, static_cast<uint32_t>(size())};
  return {size(), true};
}

void SharedRecords::reconcile(int64_t heldByJavaScript) {
  if (bytes_.size() + kBytesPerRecord * size() <= kMostBytesKept && heldByJavaScript == version_) return;
  version_++;
  // The memory is used again, since fresh pages are slow to get, unless one huge answer has swollen it.
  if (bytes_.capacity() > 4 * kMostBytesKept) {
    std::string().swap(bytes_);
  }
  std::fill(slots_.begin(), slots_.end(), Slot{});
  bytes_.clear();
  ends_.clear();
}

std::string_view SharedRecords::record(size_t number) const {
  const size_t start = number == 1 ? 0 : ends_[number - 2];
  return {bytes_.data() + start, ends_[number - 1] - start};
}

// There is a power of two of them, and at least half are free. Room in `ends_` is made here too, so that no
// record is left half added when memory runs out.
void SharedRecords::addSlots() {
  std::vector<Slot> more(std::max<size_t>(2 * slots_.size(), 16));
  ends_.reserve(more.size() / 2);
  const size_t mask = more.size() - 1;
  for (const Slot& slot : slots_) {
    if (slot.number == 0) continue;
    size_t place = slot.hash & mask;
    while (more[place].number != 0) place = (place + 1) & mask;
    more[place] = slot;
  }
  slots_ = std::move(more);
}

}  // namespace origin
