// SQLite's own virtual tables declare no types, but their code fixes them.
#pragma once

#include <optional>

#include "analysis/engine/internals.h"
#include "analysis/rules/fact.h"

namespace origin {

// All zero unless it is a virtual table that is connected, as one whose columns are known is.
OriginModule moduleOf(const Table* table);
bool hasModule(const Table* table, std::initializer_list<const char*> modules);
bool hasBuiltInModule(const Table* table);

// R*Tree's first column, or the docid of FTS3 and FTS4. Otherwise kRowid.
int aliasOfVirtualRowid(const Table* table);

// Only types and nullability: of json_each and its kin, the pragma functions, FTS5's rank and FTS3's docid.
std::optional<Fact> factOfVirtualColumn(const Table* table, int index);

// Whether equating the column with a value passes that value to the table.
bool takesArgument(const Table* table, int index);
// What suits a table-valued function as its argument at `position`.
Types typesOfTableArgument(const Table* table, int position);
// The same, by the hidden column that takes it.
Types typesOfArgumentColumn(const Table* table, int index);

// Or FTS4.
bool isFts3(const Table* table);

// highlight(ft, …), snippet(ft, …) and rank read every column of a full-text table through a hidden one.
bool standsForWholeRow(const Table* table, int index);

// FTS5's rank is NULL except in a search. Of several terms, the latest in this list decides.
enum class Ranking { kNoSearch, kScored, kUnknown };

bool isRank(const Table* table, int index);
Ranking rankingOfTerm(const Expr* term, const SrcItem& source);
Ranking rankingOfArguments(const SrcItem& source);

}  // namespace origin
