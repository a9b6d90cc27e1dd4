#pragma once

#include "analysis/keys/dependencies.h"
#include "analysis/keys/findings.h"

namespace origin::keys {

RowKeys findRowKeys(Dependencies& dependencies);

}  // namespace origin::keys
