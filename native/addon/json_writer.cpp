#include "addon/json_writer.h"

#include <charconv>

namespace origin {

void JsonWriter::write(std::string_view text) {
  literal("\"");
  size_t written = 0;
  for (size_t index = 0; index < text.size(); index++) {
    const auto byte = static_cast<unsigned char>(text[index]);
    if (byte >= 0x20 && byte != '"' && byte != '\\') continue;
    constexpr char kDigits[] = "0123456789abcdef";
    const char escape[] = {'\\', 'u', '0', '0', kDigits[byte >> 4], kDigits[byte & 15]};
    text_.append(text, written, index - written).append(escape, sizeof escape);
    written = index + 1;
  }
  text_.append(text, written) += '"';
}

void JsonWriter::write(int64_t number) {
  char digits[24];
  literal({digits, static_cast<size_t>(std::to_chars(digits, digits + sizeof digits, number).ptr - digits)});
}

JsonWriter& JsonWriter::key(std::string_view name) {
  separate();
  text_ += '"';
  text_.append(name).append("\":", 2);
  needsComma_ = false;
  return *this;
}

}  // namespace origin
