#pragma once

#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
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

inline std::optional<std::string> narrowedIfAscii(std::u16string_view units) {
  std::string text(units.size(), 0);
  char* const narrow = text.data();
  char16_t bits = 0;
  size_t index = 0;
  // A loop of a fixed length over its own copy, which compilers turn into vector instructions.
  for (char16_t wide[16]; index + std::size(wide) <= units.size(); index += std::size(wide)) {
    std::memcpy(wide, units.data() + index, sizeof wide);
    for (size_t lane = 0; lane < std::size(wide); lane++) {
      bits |= wide[lane];
      narrow[index + lane] = static_cast<char>(wide[lane]);
    }
  }
  for (; index < units.size(); index++) {
    bits |= units[index];
    narrow[index] = static_cast<char>(units[index]);
  }
  return bits < 0x80 ? std::optional(std::move(text)) : std::nullopt;
}

}  // namespace origin
