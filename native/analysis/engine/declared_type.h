#pragma once

#include <optional>
#include <string>

namespace origin {

// lib/wire/declared-type.ts reads the fields in this order.
struct DeclaredType {
  enum class Affinity { kBlob, kText, kNumeric, kInteger, kReal };
  // The words before any parenthesis, in upper case and without quotes.
  std::string name;
  // The first two arguments, without white space. They need not be numbers.
  std::optional<std::string> size, scale;
  Affinity affinity;
};

DeclaredType splitDeclaredType(std::string text);

}  // namespace origin
