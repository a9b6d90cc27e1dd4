#pragma once

#include "analysis/records/descriptor.h"
#include "analysis/records/list.h"
#include "analysis/rules/row_count.h"

namespace origin::keys {

struct RowKeys {
  List<RowKey> keys;
  // For each result column. Empty if there are no keys.
  List<KeyLink> links;

  KeyLink add(List<KeyPart> parts) {
    keys.push_back({std::move(parts)});
    return {static_cast<int>(keys.size() - 1)};
  }
};

struct Findings {
  RowCount count;
  RowKeys rowKeys;
};

}  // namespace origin::keys
