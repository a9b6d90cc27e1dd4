// Where a full-text table's rows are kept:
// https://sqlite.org/fts5.html#external_content_and_contentless_tables
#pragma once

#include <string>

#include "analysis/engine/internals.h"

namespace origin {

// Whether it is an FTS4 or FTS5 table with a `content` option, so that the user keeps its index in step. An
// entry can then outlive its row.
bool mayHaveStaleEntries(const Table* table);

// Of a module that has external content.
std::string nameOfContent(const OriginModule& module);

// The ordinary table that `content` names, if any.
Table* contentTableOf(const Table* table);

// Whether it takes its rowids from a view, or from a column that is not the content's rowid.
bool mayRepeatRowids(const Table* table);

}  // namespace origin
