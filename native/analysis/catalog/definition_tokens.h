#pragma once

#include "analysis/engine/tokens.h"
#include "sqlite/connection.h"

namespace origin {

// What SQLite takes each token of a CREATE statement for, given the main database's tables: a keyword or a
// string may serve as a name, and a "name" that names nothing is a string. Nothing is created.
std::vector<TokenKind> kindsInDefinition(Connection& connection, const std::string& create);

}  // namespace origin
