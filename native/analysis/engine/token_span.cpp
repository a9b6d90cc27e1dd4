#include "analysis/engine/token_span.h"

#include <algorithm>

#include "analysis/engine/internals.h"

namespace origin {

const SqlToken& TokenSpan::operator[](size_t index) const {
  static constexpr SqlToken kNothing{TK_SPACE, " "};
  return index < size_ ? tokens_[index] : kNothing;
}

TokenSpan TokenSpan::slice(size_t start, size_t end) const {
  end = std::min(end, size_);
  start = std::min(start, end);
  return {tokens_ + start, end - start};
}

size_t TokenSpan::find(int type) const {
  return std::find_if(tokens_, tokens_ + size_, [&](const SqlToken& token) { return token.type == type; }) -
         tokens_;
}

size_t TokenSpan::after(size_t index) const {
  int depth = 0;
  for (; index < size_; index++) {
    depth += (tokens_[index].type == TK_LP) - (tokens_[index].type == TK_RP);
    if (depth <= 0) break;
  }
  return index + 1;
}

std::vector<TokenSpan> TokenSpan::itemsInside(size_t index) const {
  std::vector<TokenSpan> items;
  items.reserve(size_ / 2 + 1);
  size_t start = ++index;
  for (; index < size_ && tokens_[index].type != TK_RP; index++) {
    if (tokens_[index].type == TK_LP) {
      index = after(index) - 1;
    } else if (tokens_[index].type == TK_COMMA) {
      items.push_back(slice(start, index));
      start = index + 1;
    }
  }
  items.push_back(slice(start, index));
  return items;
}

std::string TokenSpan::text() const {
  if (size_ == 0) return "";
  const std::string_view last = tokens_[size_ - 1].text;
  return {tokens_[0].text.data(), last.data() + last.size()};
}

}  // namespace origin
