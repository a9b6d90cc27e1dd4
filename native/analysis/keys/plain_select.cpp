#include "analysis/keys/plain_select.h"

#include "analysis/keys/key_choice.h"
#include "analysis/records/list.h"
#include "analysis/rules/comparisons.h"
#include "analysis/rules/conjuncts.h"

namespace origin::keys {
namespace {

// A number for each column of a table. The rowid and its alias share one.
class ByColumn {
 public:
  explicit ByColumn(const Table* table) : alias_(table->iPKey), numbers_(1 + table->nCol, kNone) {}
  int& operator[](int column) { return numbers_[column == alias_ ? 0 : column + 1]; }

 private:
  int alias_;
  List<int> numbers_;
};

// Marks the `a` of `a = ?`. False for a term that can fix a value in another way, such as `a IS ?`.
bool readPlainTerm(const Expr* term, const Table* table, ByColumn& fixed) {
  switch (term->op) {
    case TK_EQ:
      if (term->pLeft->op != TK_COLUMN || !isLiteralOrParameter(term->pRight)) return false;
      fixed[term->pLeft->iColumn] = 1;
      return true;
    case TK_ISNULL: return term->pLeft->op == TK_COLUMN && !isNeverNull(table, term->pLeft->iColumn);
    case TK_IN: return !ExprUseXSelect(term);
    default: return term->op != TK_IS;
  }
}

std::optional<RowCount> countPlainRows(const Table* table, const Expr* where) {
  ByColumn fixed(table);
  RowCount count;
  bool isPlain = true;
  forEachConjunct(where, [&](const Expr* term) {
    isPlain &= readPlainTerm(term, table, fixed);
    count = count.filteredBy(term);
  });
  if (!isPlain) return std::nullopt;
  const auto isFixed = [&](int column) { return fixed[column] != kNone; };
  bool isKeyFixed = isFixed(kRowid);
  for (const Index* index = table->pIndex; index && !isKeyFixed; index = index->pNext) {
    if (!IsUniqueIndex(index)) continue;
    if (!findsOneRow(index)) return std::nullopt;
    isKeyFixed = std::all_of(index->aiColumn, index->aiColumn + index->nKeyCol, isFixed);
  }
  return isKeyFixed ? RowCount{0, std::min(count.most, 1.0)} : count;
}

RowKeys findPlainKeys(const Table* table, const ExprList* results) {
  const auto columnAt = [&](int position) {
    const Expr* expr = withoutCollate(results->a[position].pExpr);
    return expr->op == TK_COLUMN ? expr : nullptr;
  };
  ByColumn positions(table);
  for (int position = results->nExpr; position-- > 0;) {
    if (const Expr* column = columnAt(position)) positions[column->iColumn] = position;
  }
  List<KeyPart> key = chooseKey(table, [&](int column) { return positions[column]; });
  if (key.empty()) return {};
  RowKeys keys;
  keys.links.resize(results->nExpr);
  const KeyLink link = keys.add(std::move(key));
  for (int position = 0; position < results->nExpr; position++) {
    if (columnAt(position)) keys.links[position] = link;
  }
  return keys;
}

}  // namespace

bool readPlainSelect(const Parse* parse, Select* select, Findings& findings) {
  if (select->pPrior || select->pGroupBy || select->pHaving || (select->selFlags & SF_Distinct)) return false;
  if (select->pSrc->nSrc != 1 || select->pSrc->a[0].fg.isSubquery) return false;
  const Table* table = select->pSrc->a[0].pSTab;
  if (!IsOrdinaryTable(table)) return false;
  const std::optional<RowCount> count = countPlainRows(table, select->pWhere);
  const bool isAggregate = select->selFlags & SF_Aggregate;
  if (!count || ((isAggregate || select->pWin || parse->bReturning) && hasConvertingIn(select))) return false;
  findings.count = (isAggregate ? RowCount{1, 1} : *count).limitedBy(select->pLimit);
  findings.rowKeys = findPlainKeys(table, select->pEList);
  return true;
}

}  // namespace origin::keys
