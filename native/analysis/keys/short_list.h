#pragma once

#include <cstring>
#include <memory>
#include <type_traits>

namespace origin::keys {

// A growing list whose first `kInline` elements need no allocation. Most statements are small, and allocating
// a dozen vectors for each would take much of this folder's time.
template <typename Element, size_t kInline>
class ShortList {
  static_assert(std::is_trivially_copyable_v<Element>);

 public:
  // Not defaulted, so that the inline elements are never zeroed.
  ShortList() {}
  ShortList(size_t count, const Element& element) { append(count, element); }
  ShortList(const ShortList&) = delete;
  ShortList& operator=(const ShortList&) = delete;

  size_t size() const { return size_; }
  Element& operator[](size_t index) { return elements_[index]; }
  const Element& operator[](size_t index) const { return elements_[index]; }
  Element* begin() { return elements_; }
  Element* end() { return elements_ + size_; }
  const Element* begin() const { return elements_; }
  const Element* end() const { return elements_ + size_; }
  void clear() { size_ = 0; }

  // Returns its index.
  int add(Element element) {
    if (size_ == capacity_) grow(size_ + 1);
    new (elements_ + size_) Element(element);
    return static_cast<int>(size_++);
  }
  void append(size_t count, Element element) {
    if (size_ + count > capacity_) grow(size_ + count);
    std::uninitialized_fill_n(elements_ + size_, count, element);
    size_ += count;
  }

 private:
  void grow(size_t needed) {
    std::unique_ptr<char[]> larger(new char[2 * needed * sizeof(Element)]);
    std::memcpy(larger.get(), elements_, size_ * sizeof(Element));
    allocated_ = std::move(larger);
    elements_ = reinterpret_cast<Element*>(allocated_.get());
    capacity_ = 2 * needed;
  }

  Element* elements_ = reinterpret_cast<Element*>(inline_);
  size_t size_ = 0;
  size_t capacity_ = kInline;
  std::unique_ptr<char[]> allocated_;
  alignas(Element) char inline_[kInline * sizeof(Element)];
};

}  // namespace origin::keys
