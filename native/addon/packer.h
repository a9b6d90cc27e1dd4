// Building objects through Node-API costs far more than the compile that they describe. So a result crosses
// as one string, and binding/unpacker.ts reads it back in the order written.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "addon/shared_records.h"

namespace origin {

class Packer {
 public:
  // Not defaulted, so that the first buffer is never zeroed.
  Packer() {}
  Packer(const Packer&) = delete;
  Packer& operator=(const Packer&) = delete;

  // Six bits to an ASCII character, lowest first, with the seventh set on all but the last.
  void number(uint64_t value) {
    if (value >= 64) value = lowDigits(value);
    *extend(1) = static_cast<char>(value);
  }
  // Ends with a NUL, which names and SQL never hold.
  void text(std::string_view value) {
    char* const start = extend(value.size() + 1);
    start[value.copy(start, value.size())] = 0;
  }

  // Writes a record the first time, and only its number after that. `kind` tells apart records of different
  // types that happen to pack alike. Returns the number.
  template <typename Body>
  size_t shared(SharedRecords& records, char kind, Body body) {
    const size_t start = size_;
    *extend(1) = kind;
    body();
    const auto [known, isNew] = records.numberOf(packed().substr(start));
    if (isNew) {
      buffer_[start] = 0;
    } else {
      bytesShared_ += size_ - start;
      size_ = start;
      number(known);
    }
    return known;
  }

  std::string_view packed() const { return {buffer_, size_}; }
  // The size of the records that were written as a number.
  size_t bytesShared() const { return bytesShared_; }
  void clear() { size_ = 0; }
  void reserve(size_t capacity);

 private:
  // Writes all but the highest, and returns that. Apart, so that `number` is short enough to be inlined.
  uint64_t lowDigits(uint64_t value);
  // Inline, which std::string's append is not. Most writes are a byte or a few.
  char* extend(size_t bytes) {
    if (size_ + bytes > capacity_) grow(bytes);
    size_ += bytes;
    return &buffer_[size_ - bytes];
  }
  [[gnu::cold]] void grow(size_t bytes);

  char first_[1024];
  std::unique_ptr<char[]> grown_;
  char* buffer_ = first_;
  size_t size_ = 0;
  size_t bytesShared_ = 0;
  size_t capacity_ = sizeof first_;
};

}  // namespace origin
