#pragma once

#include <vector>

#include "analysis/keys/row_count.h"
#include "analysis/records/descriptor.h"

namespace origin::keys {

// One for each result column, empty for a column with no key. The whole list is empty if none has one.
using RowKeys = std::vector<std::vector<KeyPart>>;

struct Findings {
  RowCount count;
  RowKeys rowKeys;
};

}  // namespace origin::keys
