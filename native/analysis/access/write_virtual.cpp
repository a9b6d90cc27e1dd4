// Writes to virtual tables, which have no triggers, keys or constraints but their module's.
#include "analysis/access/writes.h"

namespace origin::tracing {

void Writes::settleVirtual(Mutation& write) {
  Table* table = write.table;
  const VirtualTable& module = tables_.moduleOf(table);
  if (module.kind == kOpaqueModule || hasDependantsOnShadows(trace_.resolver, table))
    trace_.found.markIncomplete();
  if (write.action == Action::kInsert && runCommand(write, module)) return;

  if (write.given.has(kRowid)) write.changed.add(module.keyColumn());
  const bool givesKey = write.changed.has(module.keyColumn());
  if (givesKey && module.hasUniqueRowids) write.conflicts.push_back(nullptr);
  // An R*Tree's id is a declared column, and one that is left out is made from the others.
  if (!write.conflicts.empty() || (write.action == Action::kInsert && module.kind == kRtreeModule)) {
    tables_.column(table, kRowid);
  }
  if (const auto function = module.functionNamedBy("compress=");
      function && write.action != Action::kDelete) {
    trace_.found.call(function->c_str());
  }
  // To take a row out of the index, the module looks up the words that it had.
  if (write.action != Action::kInsert && module.content) tables_.searchable(table);

  ColumnSet& columns = trace_.found.write(table, write.action, write.cause);
  if (write.action == Action::kInsert) write.filled = module.storedColumns();
  if (write.action != Action::kUpdate) return;
  for (const int column : module.storedColumns()) {
    // An update indexes all of the row afresh, from content that may have changed.
    if (!write.changed.has(column) && !(module.content && module.isIndexed(column))) continue;
    columns.add(column);
    write.filled.push_back(column);
  }
  // UPDATE ... FROM hands a module each match of a row. Once the row has a new key, the next one adds a copy.
  // An aggregate in SET hands it a row with no key where nothing matches, which it takes for an insert.
  if ((givesKey || (write.rows->selFlags & SF_Aggregate)) && write.rows->pSrc->nSrc > 1) {
    trace_.found.write(table, Action::kInsert, write.cause);
    write.filled = module.storedColumns();
  }
  // Each lower bound is checked against its upper one.
  for (int lower = 1; module.kind == kRtreeModule && lower < module.indexableColumns; lower += 2) {
    if (!write.changed.has(lower) && !write.changed.has(lower + 1)) continue;
    readNew(write, lower);
    readNew(write, lower + 1);
  }
}

// A value for a full-text table's handle is a command: https://sqlite.org/fts5.html#special_insert_commands
// False if the insert may also be an ordinary one.
bool Writes::runCommand(Mutation& insert, const VirtualTable& module) {
  Table* table = insert.table;
  for (const auto& [column, position] : insert.positions) {
    if (!module.isHandle(column) || insert.nulls.has(column)) continue;
    const Expr* value = insert.rows->pEList->a[position].pExpr;
    const char* command = value->op == TK_STRING && !insert.rows->pPrior ? value->u.zToken : nullptr;
    const auto mayBe = [&](std::initializer_list<const char*> names) {
      return !command || isOneOf(command, names);
    };

    if (mayBe({"rebuild", "integrity-check"})) tables_.everything(table);
    insert.rebuilds = mayBe({"rebuild"});
    if (insert.rebuilds) trace_.found.write(table, Action::kInsert, insert.cause);
    if (mayBe({"rebuild", "delete", "delete-all"})) trace_.found.write(table, Action::kDelete, insert.cause);
    // It fails if the index turns out to hold fewer words than are taken from it. The content is not looked
    // at.
    for (int text = 0; mayBe({"delete"}) && text < module.indexableColumns; text++) {
      if (module.isIndexed(text)) tables_.indexOnly(table, text);
    }
    // The rest rewrite the shadow tables, or change a setting such as how rows are ranked.
    if (!command || !mayBe({"rebuild", "delete", "delete-all", "integrity-check"})) {
      module.addStoredColumnsTo(trace_.found.write(table, Action::kUpdate, insert.cause));
    }
    return command;
  }
  return false;
}

}  // namespace origin::tracing
