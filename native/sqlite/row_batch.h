#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sqlite/statement.h"

namespace origin {

// Rows laid out so that they cross into JavaScript in a few large pieces. lib/wire/rows.ts reads the layout.
struct RowBatch {
  enum Tag : uint8_t { kNull, kNumber, kAscii, kBigInteger, kUnicode, kBytes };

  // A value that needs a JavaScript object of its own.
  struct Boxed {
    Tag tag;
    int64_t integer;
    std::string bytes;
  };

  void appendRow(const Statement& statement, int columnCount);
  bool isFull() const;

  // One of each per cell. The number is the value, or for kAscii its length.
  std::vector<uint8_t> tags;
  std::vector<double> numbers;
  // The kAscii cells, joined.
  std::string ascii;
  std::vector<Boxed> boxed;
  size_t boxedBytes = 0;
  uint32_t rowCount = 0;

  // A batch stops at the first row that reaches this, so it holds less than this plus SQLITE_MAX_COLUMN.
  static constexpr size_t kFullCells = 4096;
};

}  // namespace origin
