// Between JavaScript's values and SQLite's. lib/ has checked every argument's type.
#pragma once

#include <napi.h>

#include <optional>
#include <string>
#include <string_view>

#include "sqlite/error.h"
#include "sqlite/row_batch.h"

namespace origin {

uint32_t utf16Length(std::string_view utf8);

std::string toText(Napi::Value value);
std::optional<std::string> toOptionalText(Napi::Value value);
std::string_view toBytes(Napi::Value value);

// Not a Napi::String, which node-addon-api copies again when it is set as a property.
Napi::Value fromText(Napi::Env env, std::string_view text);
Napi::Uint8Array fromBytes(Napi::Env env, std::string_view bytes);

void bindValues(Statement& statement, Napi::Array values);

// Copies the cells into `tags` and `numbers`, and returns the rest of the batch.
Napi::Object fromBatch(const RowBatch& batch, Napi::Uint8Array tags, Napi::Float64Array numbers);

// `sql` is what the error's offsets refer to, if it is a string.
Napi::Error fromError(const Error& error, Napi::Value sql);

}  // namespace origin
