// Terms that a virtual table may not honour.
#include "analysis/engine/table_column.h"
#include "analysis/keys/dependencies.h"
#include "analysis/keys/table_keys.h"
#include "analysis/rules/type_rules.h"

namespace origin::keys {

// What must be proved for `term` to be true of the rows that pass it. kNone if nothing would do.
Proposition Dependencies::whenHonoured(const Expr* term, const Filter& filter) {
  Proposition honoured = kProved;
  bool mayBeFalse = false;
  forEachOperandColumn(term, [&](const Expr* column) {
    const Filtering filtering = virtualFilters_.of(column, expressions_.itemOf(column));
    if (filtering == Filtering::kExact) return;
    mayBeFalse |= filtering == Filtering::kUnknown;
    // One term spoils the others: SQLite turns `doc.rowid = ? AND t.id = doc.rowid` into `… AND t.id = ?`.
    honoured = rowidsGetIntegers_;
    const bool isEquality = term->op == TK_EQ || (term->op == TK_IN && sqlite3ExprIsVector(term->pLeft));
    if (filtering == Filtering::kUnknown || !isEquality) return;
    const bool isLeft = withoutCollate(term->pLeft) == column;
    const bool isRight = term->pRight && withoutCollate(term->pRight) == column;
    const Expr* other = isLeft ? term->pRight : isRight ? term->pLeft : nullptr;
    if (other && isAlwaysInteger(other, filter)) return;
    rowidMayGetNonInteger_ = true;
    if (!other || filtering != Filtering::kCastsToInteger) return;
    // It may be the wrong row, but the same value always finds the same one.
    const ValueId rowid = expressions_.valueOf(column, filter.place);
    if (graph_.value(rowid).instance == kNone) return;
    follow(rowid, expressions_.valueOf(other, filter.place), {SQLITE_AFF_BLOB, nullptr}, filter, false);
  });
  return mayBeFalse ? kNone : honoured;
}

// Never NULL either. A parameter is not, since most drivers bind 2 as 2.0.
bool Dependencies::isAlwaysInteger(const Expr* operand, const Filter& filter) {
  if (ExprHasProperty(operand, EP_IntValue)) return true;
  if (operand->op != TK_COLUMN) return false;
  const Value value = graph_.value(expressions_.valueOf(operand, filter.place));
  const auto hasValue = [&](SideId side) { return graph_.isWithin(side, value.side); };
  if (value.instance == kNone ||
      !(hasValue(filter.place.side) || hasValue(filter.left) || hasValue(filter.right)))
    return false;
  const Table* table = graph_.instances()[value.instance].table;
  return isIntegerId(table, value.column) || (IsOrdinaryTable(table) && isNeverNull(table, value.column) &&
                                              typesOfColumn(table, value.column).possible == kInteger);
}

}  // namespace origin::keys
