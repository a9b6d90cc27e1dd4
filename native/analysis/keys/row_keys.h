#pragma once

#include <vector>

#include "analysis/keys/dependencies.h"
#include "analysis/records/descriptor.h"

namespace origin::keys {

struct RowKeys {
  // One for each table instance that has a key in the result.
  std::vector<std::vector<KeyPart>> keys;
  // For each result column, an index into `keys`, or kNone.
  std::vector<int> keyOfColumn;
};

RowKeys findRowKeys(Dependencies& dependencies);

}  // namespace origin::keys
