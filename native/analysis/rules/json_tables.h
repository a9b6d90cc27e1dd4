// json_each, json_tree and their jsonb kin declare no types, but their code fixes them:
// https://sqlite.org/json1.html#jeach
#pragma once

#include <optional>

#include "analysis/rules/fact.h"

struct Table;

namespace origin {

// Only types and nullability. Unset for any other table, and for the hidden columns.
std::optional<Fact> factOfJsonColumn(const Table* table, int index);

}  // namespace origin
