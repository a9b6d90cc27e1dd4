#include "addon/pack_catalog.h"

#include "addon/pack_results.h"

namespace origin {
namespace {

// All but its name, so that the many columns which are declared alike are sent once.
void packColumnDefinition(Packer& out, const ColumnInfo& column) {
  packDeclaration(out, column.declaration);
  out.flag(column.rowidAlias);
  out.flag(column.nullable);
  out.flag(column.hidden);
  out.optional(column.defaultValue.has_value(), [&] {
    out.text(column.defaultValue->sql);
    out.number(static_cast<uint64_t>(column.defaultValue->literal));
    out.text(column.defaultValue->literalText);
  });
  out.optional(column.generatedSql.has_value(), [&] {
    out.text(*column.generatedSql);
    out.flag(column.generatedIsStored);
  });
}

void packForeignKey(Packer& out, const ForeignKeyInfo& key) {
  out.optionalText(key.name);
  out.texts(key.columns);
  out.text(key.parentTable);
  out.texts(key.parentColumns);
  out.text(key.onUpdate);
  out.text(key.onDelete);
  out.flag(key.deferred);
}

void packIndex(Packer& out, const IndexInfo& index) {
  out.text(index.name);
  out.text(index.createdBy);
  out.optionalText(index.constraintName);
  out.flag(index.unique);
  out.list(index.keys, [&](const IndexInfo::Key& key) {
    out.optionalText(key.column);
    out.optionalText(key.expression);
    out.flag(key.descending);
    out.text(key.collation);
  });
  out.optionalText(index.where);
}

}  // namespace

void packTable(Packer& out, const TableInfo& table, SharedRecords& records) {
  out.text(table.database);
  out.text(table.name);
  out.text(table.kind);
  out.text(table.sql);
  out.flag(table.strict);
  out.flag(table.withoutRowid);
  out.optional(table.moduleName.has_value(), [&] {
    out.text(*table.moduleName);
    out.texts(table.moduleArguments);
  });
  out.optionalText(table.problem);
  out.list(table.columns, [&](const ColumnInfo& column) {
    out.shared(records, 'c', [&] { packColumnDefinition(out, column); });
    out.text(column.declaration.column);
  });
  out.optional(!table.primaryKeyColumns.empty(), [&] {
    out.optionalText(table.primaryKeyName);
    out.texts(table.primaryKeyColumns);
  });
  out.list(table.foreignKeys, [&](const ForeignKeyInfo& key) { packForeignKey(out, key); });
  out.list(table.indexes, [&](const IndexInfo& index) { packIndex(out, index); });
  out.list(table.checks, [&](const CheckInfo& check) {
    out.optionalText(check.name);
    out.text(check.sql);
    out.optionalText(check.column);
  });
  out.list(table.triggers, [&](const TriggerInfo& trigger) {
    out.text(trigger.name);
    out.text(trigger.timing);
    out.text(trigger.event);
    out.text(trigger.sql);
  });
}

void packDatabases(Packer& out, const std::vector<DatabaseInfo>& databases) {
  out.list(databases, [&](const DatabaseInfo& database) {
    out.text(database.name);
    out.optionalText(database.file);
    out.flag(database.readOnly);
  });
}

}  // namespace origin
