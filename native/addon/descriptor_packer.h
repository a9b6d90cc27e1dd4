#pragma once

#include <deque>
#include <string>
#include <unordered_map>

#include "addon/json_writer.h"
#include "analysis/descriptor.h"

namespace origin {

// Sends each table column to JavaScript once and by number from then on, so that descriptors share one frozen
// record of it. A column is numbered by all that is said of it, so no change of schema makes a number wrong.
class DescriptorPacker {
 public:
  // `received` is how many table columns JavaScript holds.
  void pack(JsonWriter& json, const Descriptor& descriptor, size_t received);

 private:
  int numberOf(const ColumnMetadata& column);

  std::deque<ColumnMetadata> columns_;
  std::unordered_map<std::string, int> numbers_;
  std::string key_;
};

}  // namespace origin
