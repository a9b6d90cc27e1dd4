#pragma once

#include <string>
#include <unordered_map>
#include <utility>

#include "analysis/keys/expressions.h"
#include "analysis/records/list.h"
#include "analysis/rules/comparisons.h"
#include "analysis/rules/row_count.h"
#include "analysis/rules/virtual_filters.h"

namespace origin::keys {

// What a SELECT or a FROM item gives.
struct Rows {
  Proposition sameRow;
  RowCount count = {};
  // In the outermost SELECT, kNone for an expression that nothing depends on.
  List<ValueId> columns = {};
};

// Walks one resolved SELECT, once, and enters in a graph what each clause says of what determines what.
class Dependencies {
 public:
  Dependencies(const Parse* parse, const Functions& functions, Select* select, bool inserts);

  const Graph& graph() const { return graph_; }
  const List<ValueId>& columns() const { return result_.columns; }
  RowCount count();
  // Whether every row of the result has the same row of the first FROM item, which is a table.
  bool readsOneRowOfFirstTable();
  // In an aggregate, a window query or RETURNING, `x IN (SELECT …)` can convert x for its other uses too.
  bool convertsInPlace();

 private:
  // A join, of a FROM item to all that come before it. A side that is never absent is the same as `whole`.
  struct Join {
    int cursor;
    SideId whole;
    SideId left;
    SideId right;
    bool isVirtual;
    Proposition sameItemRow = kNone;
    RowCount itemCount = {};
    bool isConditional = false;
    // The two rows agree on all that the ON reads of the left side.
    Proposition sameInputs = kProved;
  };
  // A condition is true of the rows that have `place.side`, provided that `applies` is proved.
  struct Filter {
    Place place;
    Proposition applies = kProved;
    // For an ON term, the sides of its join. Each has a row when the term is tested.
    SideId left = kWholeStatement;
    SideId right = kWholeStatement;
  };
  struct FilterTerm {
    const Expr* term;
    Filter filter;
  };

  // dependencies.cpp
  Rows select(const Select* select, SideId side);
  Rows simpleSelect(const Select* select, SideId side);
  void addWindowKey(const Expr* expr, ValueId value, const Place& place);
  Proposition agreeOn(const ExprList* terms, const Place& place);
  void settle(const Rows& rows, SideId side);
  Proposition needSteadyFunctions();
  void conclude();

  // dependencies_from.cpp
  Rows joinedRows(const Select* select, SideId side);
  Rows itemRows(const SrcItem& item, SideId side);
  Rows opaqueRows(int width, SideId side);
  void addOnTerm(const Expr* term, Join& join, bool findsSharedMatches);
  Rows joinRows(const Rows& left, const Join& join, int joinType);

  // dependencies_compound.cpp
  Rows compound(const Select* last, SideId side);
  Rows unitedArms(const List<const Select*>& arms, size_t count, SideId side);

  // dependencies_filter.cpp
  void addTerm(const Expr* term, Filter filter);
  void addEquality(const Expr* left, const Expr* right, bool rejectsNull, const Filter& filter);
  void addMembership(const Expr* in, const Filter& filter);
  void addNullTest(const Expr* operand, const Filter& filter);
  void follow(ValueId target, ValueId source, Comparison comparison, const Filter& filter,
              bool isScalar = true);
  void rejectNull(ValueId value, const Filter& filter);
  void rejectNull(const Expr* operand, const Filter& filter);
  bool isConstrained(ValueId value, const Filter& filter) const;
  Proposition inForce(const Filter& filter);

  // dependencies_virtual.cpp
  Proposition whenHonoured(const Expr* term, const Filter& filter);
  bool isAlwaysInteger(const Expr* operand, const Filter& filter);

  // dependencies_index.cpp
  void addUniqueIndex(InstanceId instance, const Index* index);
  Proposition neverNull(const Expr* expr, const Place& place);
  Proposition satisfies(const Expr* predicate, const Place& place);
  Proposition filtersSay(const std::string& spelling);
  std::string spellingOfTerm(const Expr* term, const Place& place);

  Select* root_;
  const Functions& functions_;
  Graph graph_;
  Expressions expressions_;
  VirtualFilters virtualFilters_;
  // Proved at the end, unless a rowid that takes only integers is equated with something else.
  Proposition rowidsGetIntegers_ = graph_.add();
  bool rowidMayGetNonInteger_ = false;
  List<FilterTerm> terms_;
  // Filled in for the first partial index.
  std::unordered_map<std::string, Proposition> termsBySpelling_;
  // The columns through which the recursive arm that is being read refers to its own CTE.
  List<ValueId>* recursiveColumns_ = nullptr;
  Proposition functionsAreSteady_ = kNone;
  // Inside a subquery that is joined to something, which SQLite may flatten into an inner loop.
  bool isRescanned_ = false;
  bool sawRightJoin_ = false;
  bool sharesRegisters_;
  bool isConcluded_ = false;
  Rows result_ = {};
};

}  // namespace origin::keys
