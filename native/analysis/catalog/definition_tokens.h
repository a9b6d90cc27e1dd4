#pragma once

#include "analysis/engine/tokens.h"
#include "sqlite/connection.h"

namespace origin {

struct DefinitionToken {
  TokenKind kind;
  // A "word" in an expression that SQLite could not resolve, which may be a name or a string.
  bool isAmbiguous;
};

// What SQLite takes each token of a CREATE statement for, given the main database's tables: a keyword or a
// string may serve as a name, and a "name" that names nothing is a string. Nothing is created.
std::vector<DefinitionToken> kindsInDefinition(Connection& connection, const std::string& create);

}  // namespace origin
