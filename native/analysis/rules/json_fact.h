#pragma once

#include <cstdint>

namespace origin {

// What is known about a value as JSON. Inside json_array(x), the text x nests if it still has the mark, or
// subtype, that a JSON function gave it. Otherwise it becomes a string. https://sqlite.org/json1.html#varg
struct JsonFact {
  // An index into a JsonShapes, or one of those below.
  using Shape = uint32_t;
  // Some values may not be JSON.
  static constexpr Shape kNoShape = 0;
  static constexpr Shape kAny = 1;
  static constexpr Shape kEmptyArray = 2;
  static constexpr Shape kEmptyObject = 3;

  // Each bit says that some value can be so.
  using Forms = uint8_t;
  static constexpr Forms kUnmarked = 1;
  static constexpr Forms kMarked = 2;
  // Marked as it is read from a column, such as json_each's value. Only this mark can leave a subquery.
  static constexpr Forms kMarkedColumn = 4;
  // JSONB, which nests without a mark.
  static constexpr Forms kBinary = 8;
  // It nests, yet is not JSON, and so spoils whatever it is put in.
  static constexpr Forms kMalformed = 16;
  // Made by a JSON function. Without that, '[]' is only a string.
  static constexpr Forms kBuilt = 32;

  Shape shape = kNoShape;
  Forms forms = kUnmarked;

  bool mayNest() const { return forms & (kMarked | kMarkedColumn | kBinary); }
  bool operator==(JsonFact other) const { return shape == other.shape && forms == other.forms; }

  // For a path on which the mark's fate depends on the query plan, or on the version of SQLite.
  void mayLoseMark() {
    if (forms & kMarked) forms |= kUnmarked;
  }
  // For a path through a subquery in FROM, or through a window's temporary table.
  void loseMark() {
    if (!(forms & kMarked)) return;
    forms = (forms & ~kMarked) | kUnmarked;
    if (!(forms & kMalformed) || mayNest()) return;
    *this = {};
  }
  // As a column of a table has it, where `given` is what was computed for that column.
  void mayKeepMarkOf(JsonFact given) {
    if (given.forms & (kMarked | kMarkedColumn)) forms |= kMarkedColumn | (given.forms & kMalformed);
  }
};

}  // namespace origin
