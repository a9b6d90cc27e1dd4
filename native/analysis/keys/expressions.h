#pragma once

#include <string>
#include <unordered_map>

#include "analysis/keys/graph.h"
#include "analysis/records/list.h"
#include "analysis/rules/functions.h"

namespace origin::keys {

// Where an expression is computed.
struct Place {
  SideId side;
  // What fixes its aggregates and window functions.
  Proposition sameRow = kNone;
  // For an index's expression, whose columns have no cursor.
  InstanceId indexed = kNone;
};

// Finds the value in the graph that an expression stands for. Expressions that are written alike over the
// same values get the same one, which is how a filter meets a GROUP BY term or an index's expression.
class Expressions {
 public:
  Expressions(const Parse* parse, const Functions& functions, Graph& graph, bool inserts);

  void bindTable(const SrcItem& item, InstanceId instance);
  void bindSubquery(const SrcItem& item, const List<ValueId>& columns);
  const SrcItem* itemOf(const Expr* column) { return bindingOf(column->iTable).item; }

  ValueId valueOf(const Expr* expr, const Place& place);
  // The row that the subquery of an IN gives, where it gives one at most.
  ValueId valueOfSubquery(const Expr* in, const Place& place);
  // The values that it is computed from. Good until the next call.
  const List<ValueId>& inputsOf(const Expr* expr, const Place& place);
  // The same text for expressions that are sure to give the same value. Empty for one that has no equal.
  std::string spellingOf(const Expr* expr, const Place& place);

  bool varies(const Expr* expr) const { return functions_.varies(expr, inserts_); }
  // To be proved if an uncorrelated subquery has one value for the whole statement. kNone if there is none.
  Proposition subqueriesAreConstant() const { return subqueriesAreConstant_; }
  Proposition needConstantSubqueries();

 private:
  struct Binding {
    const SrcItem* item = nullptr;
    InstanceId instance = kNone;
    int firstColumn = kNone;
  };
  struct Reading {
    std::string spelling;
    List<ValueId> inputs;
    bool isErratic = false;
    bool readsOtherRows = false;
    bool hasSubquery = false;
  };

  Binding& bindingOf(int cursor);
  ValueId findColumn(const Expr* column, const Place& place);
  ValueId enterReading(char affinity, const Place& place);
  void clearReading();
  void read(const Expr* expr, const Place& place);
  void readSubquery(const Expr* expr, const Place& place);
  void addInput(ValueId input);
  void spell(int number);
  void spell(const char* text, bool ignoresCase);
  char affinityOf(const Expr* expr) const;

  const Functions& functions_;
  Graph& graph_;
  bool inserts_;
  Proposition subqueriesAreConstant_ = kNone;
  // By cursor.
  List<Binding> bindings_;
  List<ValueId> subqueryColumns_;
  std::unordered_map<std::string, ValueId> spelled_;
  Reading reading_;
};

}  // namespace origin::keys
