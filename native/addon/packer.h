// Building objects through Node-API costs far more than the compile that they describe. So a result crosses
// as one string, and binding/unpacker.ts reads it back in the order written.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>

namespace origin {

// Records that JavaScript already holds. A record is known by its whole content, so no change of schema can
// make an entry wrong.
class SharedRecords {
 public:
  // The record's number, from 1, and whether it has just been given.
  std::pair<size_t, bool> numberOf(std::string_view packed);
  // Starts afresh if too much is kept, or if JavaScript holds another count: it failed to take in an answer.
  void reconcile(size_t heldByJavaScript);
  size_t size() const { return records_.size(); }

 private:
  std::deque<std::string> records_;
  std::unordered_map<std::string_view, size_t> numbers_;
  size_t bytes_ = 0;
};

class Packer {
 public:
  // Six bits to an ASCII character, lowest first, with the seventh set on all but the last.
  void number(uint64_t value) {
    for (; value >= 64; value >>= 6) *extend(1) = static_cast<char>(64 | (value & 63));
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
      size_ = start;
      number(known);
    }
    return known;
  }

  std::string_view packed() const { return {buffer_.get(), size_}; }
  void clear() { size_ = 0; }

 private:
  // Inline, which std::string's append is not. Most writes are a byte or a few.
  char* extend(size_t bytes) {
    if (size_ + bytes > capacity_) grow(bytes);
    size_ += bytes;
    return &buffer_[size_ - bytes];
  }
  void grow(size_t bytes);

  std::unique_ptr<char[]> buffer_;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace origin
