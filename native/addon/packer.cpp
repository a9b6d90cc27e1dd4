#include "addon/packer.h"

namespace origin {
namespace {
constexpr size_t kMostBytesKept = 1 << 20;
constexpr size_t kBytesPerEntry = 100;
}  // namespace

std::pair<size_t, bool> SharedRecords::numberOf(std::string_view packed) {
  if (const auto found = numbers_.find(packed); found != numbers_.end()) return {found->second, false};
  const std::string& kept = records_.emplace_back(packed);
  numbers_.emplace(kept, records_.size());
  bytes_ += kBytesPerEntry + packed.size();
  return {records_.size(), true};
}

void SharedRecords::reconcile(size_t heldByJavaScript) {
  if (bytes_ <= kMostBytesKept && heldByJavaScript == size()) return;
  numbers_.clear();
  records_.clear();
  bytes_ = 0;
}

void Packer::grow(size_t bytes) {
  capacity_ = 2 * (size_ + bytes) + 500;
  std::unique_ptr<char[]> larger(new char[capacity_]);
  packed().copy(larger.get(), size_);
  buffer_ = std::move(larger);
}

}  // namespace origin
