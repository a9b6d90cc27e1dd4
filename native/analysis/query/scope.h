#pragma once

#include <tuple>

#include "analysis/engine/internals.h"
#include "analysis/records/list.h"
#include "analysis/rules/fact.h"
#include "analysis/rules/restrictions.h"
#include "analysis/rules/virtual_tables.h"

namespace origin {

// Something that is known not to be NULL, or not to be zero.
struct Claim {
  enum class Kind {
    kColumn,     // column `detail` of the FROM item is not NULL
    kItem,       // the FROM item gave a real row, not an outer join's row of NULLs
    kInnerItem,  // likewise for the item with cursor `detail`, somewhere inside this subquery
    kParameter,  // the parameter with the number `detail` is not NULL
    // These are about `expr`, in the scope whose depth is `detail`.
    kCall,           // it is not NULL
    kNonZero,        // read as a number, it is not zero
    kUnequalToZero,  // it does not compare equal to 0, which is true of any text
  };
  Kind kind;
  int cursor;
  int detail = 0;
  const Expr* expr = nullptr;

  auto key() const { return std::tie(kind, cursor, detail, expr); }
  bool operator==(const Claim& other) const { return key() == other.key(); }
  bool operator<(const Claim& other) const { return key() < other.key(); }
};
using Claims = List<Claim>;

struct FromItem {
  int cursor;
  Table* table;
  // Null for the table of a generated column.
  const SrcItem* source = nullptr;
  // A table has no columns here.
  Relation subquery = {};
  // What a table-valued function's arguments read.
  FlowGraph::Set argumentSources = FlowGraph::kEmpty;
  bool alwaysPresent = true;
  Ranking ranking = Ranking::kNoSearch;

  // Whether the join that brings this item in keeps rows that lack it, or that lack everything before it.
  bool isOptional() const { return source && (source->fg.jointype & JT_LEFT); }
  bool makesEarlierOptional() const { return source && (source->fg.jointype & JT_RIGHT); }
};

// The FROM clause of one SELECT, and what its filters prove about each row that passes them.
struct Scope {
  List<FromItem> items;
  // With the terms of each ON.
  const Expr* where = nullptr;
  // Sorted.
  Claims filtered;
  Restrictions restrictions;
  // See Relation.
  FlowGraph::Set rowSources = FlowGraph::kEmpty;
  // An aggregate without GROUP BY gives a row for no input, with NULL in every bare column.
  bool mayLackRow = false;
  bool groupsHaveRows = false;
  // Its rows are the statement's, with no sorter or temporary table in between.
  bool goesStraightOut = false;
  // See InPlaceConversions.
  bool sharesRegisters = false;
  bool hasWindows = false;

  bool proves(const Claim& claim) const;
  // Whether a row can come out of the joins with none of these items present.
  bool canLackAll(const List<int>& cursors) const;
};

struct ColumnReference {
  Scope* scope = nullptr;
  FromItem* item = nullptr;
};

}  // namespace origin
