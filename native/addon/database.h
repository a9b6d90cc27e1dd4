#pragma once

#include <napi.h>

namespace origin {

// Adds `sharedRecords`, `open` and a database's methods, as binding/native.ts declares them.
void exportDatabase(Napi::Object exports);

}  // namespace origin
