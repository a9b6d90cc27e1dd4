#include "addon/packer.h"

namespace origin {

void Packer::grow(size_t bytes) {
  const size_t capacity = 2 * (size_ + bytes);
  std::unique_ptr<char[]> larger(new char[capacity]);
  packed().copy(larger.get(), size_);
  grown_ = std::move(larger);
  buffer_ = grown_.get();
  capacity_ = capacity;
}

}  // namespace origin
