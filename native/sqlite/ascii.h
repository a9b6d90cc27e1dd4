#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

namespace origin {

inline bool isAscii(std::string_view text) {
  uint64_t bits = 0;
  for (; text.size() >= sizeof bits; text.remove_prefix(sizeof bits)) {
    uint64_t word;
    std::memcpy(&word, text.data(), sizeof word);
    bits |= word;
  }
  for (const char character : text) bits |= static_cast<unsigned char>(character);
  return !(bits & 0x8080808080808080);
}

}  // namespace origin
