#pragma once

#include "analysis/records/descriptor.h"
#include "analysis/records/lineage.h"
#include "sqlite/connection.h"

namespace origin {

// Where each value that one statement stores comes from. The statement is compiled, and never run.
Lineage findLineage(Connection& connection, const std::string& sql, const Signatures& declared);

}  // namespace origin
