#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace origin {

// Records that JavaScript already holds. A record is known by its whole content, so no change of schema can
// make an entry wrong, and connections can share them.
class SharedRecords {
 public:
  // The record's number, from 1, and whether it has just been given.
  std::pair<size_t, bool> numberOf(std::string_view packed);
  // Starts afresh if too much is kept, or if JavaScript holds another version: it failed to take in an
  // answer.
  void reconcile(int64_t heldByJavaScript);
  // Goes up with every change.
  int64_t version() const { return version_; }
  size_t size() const { return ends_.size(); }

 private:
  struct Slot {
    uint32_t hash;
    // 0 if the slot is free.
    uint32_t number;
  };
  std::string_view record(size_t number) const;
  void addSlots();

  // A standard map would allocate twice for each record, which is most of what a new one costs.
  std::vector<Slot> slots_;
  // The records, end to end.
  std::string bytes_;
  std::vector<size_t> ends_;
  int64_t version_ = 0;
};

}  // namespace origin
