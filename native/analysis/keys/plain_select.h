#pragma once

#include "analysis/keys/findings.h"

namespace origin::keys {

// Most queries read one table, and compare its columns with parameters and literals. This answers those
// without the cost of a graph. For any other, it changes nothing and returns false.
bool readPlainSelect(const Parse* parse, Select* select, Findings& findings);

}  // namespace origin::keys
