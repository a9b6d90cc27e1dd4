#pragma once

#include "analysis/records/descriptor.h"
#include "sqlite/connection.h"

namespace origin {

// Compiles one statement, watching the compile. The statement is never run. The text of the table columns may
// belong to the schema, so use them before anything more is compiled or run.
Descriptor describe(Connection& connection, const std::string& sql, const Signatures& declared,
                    Policy::Settings settings);

// The same, of all the rows of a view, and with text of its own.
Descriptor describeView(Connection& connection, const std::string& database, const std::string& name,
                        const Signatures& declared);

// What the C API says of a statement, with everything else left vague.
Descriptor outlineOf(const Statement& statement);

// Throws unless `sql` holds exactly one statement.
Statement compileOne(Connection& connection, const std::string& sql, Policy::Settings settings);

}  // namespace origin
