#pragma once

#include <cstdint>

namespace origin {

// A set of storage classes. lib/base/storage-classes.ts has the same bits.
using Types = uint8_t;

constexpr Types kNoType = 0;
constexpr Types kInteger = 1;
constexpr Types kReal = 2;
constexpr Types kText = 4;
constexpr Types kBlob = 8;
constexpr Types kNumeric = kInteger | kReal;
constexpr Types kAnyType = kNumeric | kText | kBlob;

}  // namespace origin
