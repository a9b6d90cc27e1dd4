#include "sqlite/row_batch.h"

#include "sqlite/ascii.h"
#include "sqlite/error.h"

namespace origin {
namespace {

constexpr int64_t kMaxSafeInteger = (int64_t{1} << 53) - 1;
// A slice keeps its whole parent string alive, so the parent must stay small.
constexpr size_t kMaxSlicedText = 512;
constexpr size_t kFullAscii = 32 * 1024;
constexpr size_t kFullBoxed = 1 << 20;

}  // namespace

void RowBatch::appendRow(const Statement& statement, int columnCount) {
  for (int column = 0; column < columnCount; column++) {
    // Reading an unprotected value is safe on a connection that has no mutex, and much cheaper.
    sqlite3_value* value = sqlite3_column_value(statement.handle(), column);
    Tag tag = kNumber;
    double number = 0;
    const auto box = [&](Tag boxedTag, int64_t integer, const void* bytes, size_t size) {
      if (!bytes && size) throw Error(SQLITE_NOMEM, sqlite3_errstr(SQLITE_NOMEM));
      tag = boxedTag;
      boxedBytes += size;
      boxed.push_back({tag, integer, size ? std::string(static_cast<const char*>(bytes), size) : ""});
    };
    switch (sqlite3_value_type(value)) {
      case SQLITE_INTEGER: {
        const int64_t integer = sqlite3_value_int64(value);
        number = static_cast<double>(integer);
        if (integer < -kMaxSafeInteger || integer > kMaxSafeInteger) box(kBigInteger, integer, nullptr, 0);
        break;
      }
      case SQLITE_FLOAT: number = sqlite3_value_double(value); break;
      case SQLITE_TEXT: {
        const auto* characters = reinterpret_cast<const char*>(sqlite3_value_text(value));
        if (!characters) throw Error(SQLITE_NOMEM, sqlite3_errstr(SQLITE_NOMEM));
        const std::string_view text(characters, sqlite3_value_bytes(value));
        if (text.size() <= kMaxSlicedText && isAscii(text)) {
          tag = kAscii;
          number = static_cast<double>(text.size());
          ascii += text;
        } else {
          box(kUnicode, 0, text.data(), text.size());
        }
        break;
      }
      case SQLITE_BLOB: {
        const void* bytes = sqlite3_value_blob(value);
        box(kBytes, 0, bytes, sqlite3_value_bytes(value));
        break;
      }
      default: tag = kNull;
    }
    tags.push_back(tag);
    numbers.push_back(number);
  }
  rowCount++;
}

bool RowBatch::isFull() const {
  return tags.size() >= kFullCells || ascii.size() >= kFullAscii || boxedBytes >= kFullBoxed;
}

}  // namespace origin
