#pragma once

#include "analysis/records/descriptor.h"
#include "sqlite/connection.h"

namespace origin {

// Compiles one statement, watching the compile. The statement is never run.
Descriptor describe(Connection& connection, const std::string& sql, const Signatures& declared,
                    Policy::Settings settings);

// What the C API says of a statement, with everything else left vague.
Descriptor outlineOf(const Statement& statement);

// Throws unless `sql` holds exactly one statement.
Statement compileOne(Connection& connection, const std::string& sql, Policy::Settings settings);

}  // namespace origin
