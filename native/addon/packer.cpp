#include "addon/packer.h"

namespace origin {

void Packer::reserve(size_t capacity) {
  if (capacity <= capacity_) return;
  std::unique_ptr<char[]> larger(new char[capacity]);
  packed().copy(larger.get(), size_);
  grown_ = std::move(larger);
  buffer_ = grown_.get();
  capacity_ = capacity;
}

}  // namespace origin
