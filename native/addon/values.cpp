#include "addon/values.h"

#include <algorithm>
#include <cmath>

#include "addon/session.h"
#include "sqlite/ascii.h"

namespace origin {
namespace {

// V8's limit on the length of a string.
constexpr size_t kMaxStringBytes = (size_t{1} << 29) - 24;

int bindNumber(sqlite3_stmt* statement, int index, double number) {
  constexpr double kMaxSafeInteger = 9007199254740991.0;
  const bool isNegativeZero = number == 0 && std::signbit(number);
  if (std::trunc(number) == number && std::abs(number) <= kMaxSafeInteger && !isNegativeZero) {
    return sqlite3_bind_int64(statement, index, static_cast<int64_t>(number));
  }
  return sqlite3_bind_double(statement, index, number);
}

void bindString(Statement& statement, int index, Napi::String string) {
  const std::string text = string.Utf8Value();
  if (text.find("\xEF\xBF") == std::string::npos) return statement.bindText(index, text);
  // Converting to a UTF-16 database, SQLite would replace U+FFFE and U+FFFF. It drops one byte-order mark.
  const std::u16string units = u'\uFEFF' + string.Utf16Value();
  statement.check(sqlite3_bind_text64(statement.handle(), index, reinterpret_cast<const char*>(units.data()),
                                      units.size() * sizeof(char16_t), SQLITE_TRANSIENT, SQLITE_UTF16));
}

void bindValue(Statement& statement, int index, Napi::Value value) {
  sqlite3_stmt* handle = statement.handle();
  switch (value.Type()) {
    case napi_null: return statement.check(sqlite3_bind_null(handle, index));
    case napi_number:
      return statement.check(bindNumber(handle, index, value.As<Napi::Number>().DoubleValue()));
    case napi_string: return bindString(statement, index, value.As<Napi::String>());
    case napi_bigint: {
      bool lossless = false;
      return statement.check(
          sqlite3_bind_int64(handle, index, value.As<Napi::BigInt>().Int64Value(&lossless)));
    }
    default: {
      const std::string_view bytes = toBytes(value);
      return statement.check(
          sqlite3_bind_blob64(handle, index, bytes.data(), bytes.size(), SQLITE_TRANSIENT));
    }
  }
}

Napi::Value fromBoxed(Napi::Env env, const RowBatch::Boxed& boxed) {
  if (boxed.tag == RowBatch::kBigInteger) return Napi::BigInt::New(env, boxed.integer);
  if (boxed.tag == RowBatch::kUnicode) return fromText(env, boxed.bytes);
  return fromBytes(env, boxed.bytes);
}

}  // namespace

uint32_t utf16Length(std::string_view utf8) {
  uint32_t length = 0;
  for (const char character : utf8) {
    const auto byte = static_cast<unsigned char>(character);
    // A four-byte sequence is two units. Continuation bytes are none.
    length += byte >= 0xF0 ? 2 : (byte & 0xC0) != 0x80;
  }
  return length;
}

std::string toText(Napi::Value value) {
  // V8 copies UTF-16 in one go, but encodes UTF-8 in two slow passes. Most text is short, and ASCII.
  char16_t units[512];
  size_t length = 0;
  const napi_status status =
      napi_get_value_string_utf16(value.Env(), value, units, std::size(units), &length);
  if (status == napi_ok && length + 1 < std::size(units)) {
    if (std::optional<std::string> text = narrowedIfAscii({units, length})) return std::move(*text);
  }
  return value.As<Napi::String>().Utf8Value();
}

std::optional<std::string> toOptionalText(Napi::Value value) {
  if (value.IsUndefined()) return std::nullopt;
  return toText(value);
}

std::string_view toBytes(Napi::Value value) {
  const auto array = value.As<Napi::Uint8Array>();
  // An empty array may have no address, which SQLite would bind as NULL.
  if (array.ByteLength() == 0) return "";
  return {reinterpret_cast<const char*>(array.Data()), array.ByteLength()};
}

Napi::Value fromText(Napi::Env env, std::string_view text) {
  if (text.size() > kMaxStringBytes) throw Error(SQLITE_TOOBIG, "text is too long for a JavaScript string");
  if (!isAscii(text)) return Napi::String::New(env, text.data(), text.size());
  // V8 copies Latin-1 in one go, but decodes UTF-8 in two passes.
  napi_value string = nullptr;
  if (napi_create_string_latin1(env, text.empty() ? "" : text.data(), text.size(), &string) != napi_ok)
    throw Napi::Error::New(env);
  return {env, string};
}

Napi::Uint8Array fromBytes(Napi::Env env, std::string_view bytes) {
  auto array = Napi::Uint8Array::New(env, bytes.size());
  std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(array.Data()));
  return array;
}

void bindValues(Statement& statement, Napi::Array values) {
  const uint32_t count = values.Length();
  for (uint32_t index = 0; index < count; index++)
    bindValue(statement, static_cast<int>(index) + 1, values[index]);
}

Napi::Object fromBatch(const RowBatch& batch, Napi::Uint8Array tags, Napi::Float64Array numbers) {
  const Napi::Env env = tags.Env();
  if (batch.tags.size() > std::min(tags.ElementLength(), numbers.ElementLength())) {
    throw std::logic_error("a batch of rows does not fit its buffers");
  }
  std::copy(batch.tags.begin(), batch.tags.end(), tags.Data());
  std::copy(batch.numbers.begin(), batch.numbers.end(), numbers.Data());
  auto boxed = Napi::Array::New(env, batch.boxed.size());
  for (uint32_t index = 0; index < batch.boxed.size(); index++)
    boxed[index] = fromBoxed(env, batch.boxed[index]);
  auto result = Napi::Object::New(env);
  result["rowCount"] = batch.rowCount;
  result["ascii"] = fromText(env, batch.ascii);
  result["boxed"] = boxed;
  return result;
}

Napi::Error fromError(const Error& error, Napi::Value sql) {
  Napi::Error thrown = Napi::Error::New(sql.Env(), error.what());
  thrown.Set("sqliteCode", error.code);
  if (!sql.IsString()) return thrown;
  const std::string text = toText(sql);
  const auto indexOf = [&](size_t byteOffset) -> double { return utf16Length(text.substr(0, byteOffset)); };
  if (error.byteOffset) thrown.Set("offset", indexOf(*error.byteOffset));
  if (const auto* inScript = dynamic_cast<const ScriptError*>(&error)) {
    thrown.Set("statementOffset", indexOf(inScript->statementOffset));
  }
  return thrown;
}

}  // namespace origin
