#include "addon/packer.h"

namespace origin {

uint64_t Packer::lowDigits(uint64_t value) {
  for (; value >= 64; value >>= 6) *extend(1) = static_cast<char>(64 | (value & 63));
  return value;
}

void Packer::grow(size_t bytes) { reserve(2 * (size_ + bytes)); }

void Packer::reserve(size_t capacity) {
  if (capacity <= capacity_) return;
  std::unique_ptr<char[]> larger(new char[capacity]);
  packed().copy(larger.get(), size_);
  grown_ = std::move(larger);
  buffer_ = grown_.get();
  capacity_ = capacity;
}

}  // namespace origin
