#pragma once

#include "analysis/records/descriptor.h"
#include "sqlite/statement.h"

namespace origin {

// A statement's parameters, with only their names filled in.
List<Parameter> namedParametersOf(const Statement& statement);

}  // namespace origin
