#pragma once

#include <string>
#include <vector>

#include "analysis/engine/tokens.h"

namespace origin {

// A run of tokens. Reading past either end is harmless.
class TokenSpan {
 public:
  explicit TokenSpan(const std::vector<SqlToken>& tokens) : TokenSpan(tokens.data(), tokens.size()) {}

  size_t size() const { return size_; }
  const SqlToken& operator[](size_t index) const;
  // The type of the token that is `distance` from the end, where the last is 1.
  int typeFromEnd(size_t distance) const { return (*this)[size_ - distance].type; }

  TokenSpan slice(size_t start, size_t end) const;
  TokenSpan withoutLast(size_t count) const { return slice(0, size_ - count); }
  size_t find(int type) const;
  // The index after the token at `index` or, if that opens a parenthesis, after the one that closes it.
  size_t after(size_t index) const;
  // What is inside the parenthesis that opens at `index`.
  TokenSpan inside(size_t index) const { return slice(index + 1, after(index) - 1); }
  // The same, split at the commas that are in no further parentheses.
  std::vector<TokenSpan> itemsInside(size_t index) const;
  // As written, from the first token to the last.
  std::string text() const;

 private:
  TokenSpan(const SqlToken* tokens, size_t size) : tokens_(tokens), size_(size) {}

  const SqlToken* tokens_;
  size_t size_;
};

}  // namespace origin
