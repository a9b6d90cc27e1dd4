#include "addon/packing.h"

namespace origin {
namespace {

void packDeclaration(JsonWriter& json, const ColumnMetadata& metadata) {
  json.field("column", metadata.column);
  json.fieldIfSet("type", metadata.declaredType);
  json.fieldIfSet("strictAny", metadata.isStrictAny);
  if (metadata.collation != "BINARY") json.field("collation", metadata.collation);
  json.fieldIfSet("notNull", metadata.notNull);
  json.fieldIfSet("primaryKey", metadata.primaryKey);
  json.fieldIfSet("autoincrement", metadata.autoincrement);
}

void packDefault(JsonWriter& json, const DefaultInfo& value) {
  json.field("sql", value.sql);
  switch (value.literal) {
    case DefaultInfo::Literal::kNull: return json.field("isNull", true);
    case DefaultInfo::Literal::kText: return json.field("text", value.literalText);
    case DefaultInfo::Literal::kNumber: return json.field("number", value.literalText);
    case DefaultInfo::Literal::kNone: return;
  }
}

void packColumn(JsonWriter& json, const ColumnInfo& column) {
  packDeclaration(json, column.metadata);
  json.fieldIfSet("rowidAlias", column.rowidAlias);
  json.fieldIfSet("neverNull", !column.nullable);
  json.fieldIfSet("hidden", column.hidden);
  if (column.defaultValue) json.key("default").object([&] { packDefault(json, *column.defaultValue); });
  if (!column.generatedSql) return;
  json.key("generated").object([&] {
    json.field("sql", column.generatedSql);
    json.field("stored", column.generatedIsStored);
  });
}

void packForeignKey(JsonWriter& json, const ForeignKeyInfo& key) {
  json.field("name", key.name);
  json.field("columns", key.columns);
  json.key("references").object([&] {
    json.field("table", key.parentTable);
    json.field("columns", key.parentColumns);
  });
  json.field("onUpdate", key.onUpdate);
  json.field("onDelete", key.onDelete);
  json.field("deferred", key.deferred);
}

void packIndex(JsonWriter& json, const IndexInfo& index) {
  json.field("name", index.name);
  json.field("createdBy", index.createdBy);
  json.field("constraintName", index.constraintName);
  json.field("unique", index.unique);
  json.objects("keys", index.keys, [&](const IndexInfo::Key& key) {
    json.field("column", key.column);
    json.field("expression", key.expression);
    json.field("descending", key.descending);
    json.field("collation", key.collation);
  });
  json.field("where", index.where);
}

}  // namespace

void packMetadata(JsonWriter& json, const ColumnMetadata& metadata) {
  json.field("database", metadata.database);
  json.field("table", metadata.table);
  packDeclaration(json, metadata);
}

void packTable(JsonWriter& json, const TableInfo& table) {
  json.object([&] {
    json.field("database", table.database);
    json.field("name", table.name);
    json.field("kind", table.kind);
    json.field("sql", table.sql);
    json.field("strict", table.strict);
    json.field("withoutRowid", table.withoutRowid);
    if (table.moduleName) {
      json.key("module").object([&] {
        json.field("name", table.moduleName);
        json.field("arguments", table.moduleArguments);
      });
    }
    json.fieldIfSet("problem", table.problem);
    json.objects("columns", table.columns, [&](const ColumnInfo& column) { packColumn(json, column); });
    if (!table.primaryKeyColumns.empty()) {
      json.key("primaryKey").object([&] {
        json.field("name", table.primaryKeyName);
        json.field("columns", table.primaryKeyColumns);
      });
    }
    json.objects("foreignKeys", table.foreignKeys,
                 [&](const ForeignKeyInfo& key) { packForeignKey(json, key); });
    json.objects("indexes", table.indexes, [&](const IndexInfo& index) { packIndex(json, index); });
    json.objects("checks", table.checks, [&](const CheckInfo& check) {
      json.field("name", check.name);
      json.field("sql", check.sql);
      json.field("column", check.column);
    });
    json.objects("triggers", table.triggers, [&](const TriggerInfo& trigger) {
      json.field("name", trigger.name);
      json.field("timing", trigger.timing);
      json.field("event", trigger.event);
      json.field("sql", trigger.sql);
    });
  });
}

void packDatabases(JsonWriter& json, const std::vector<DatabaseInfo>& databases) {
  json.array([&] {
    for (const DatabaseInfo& database : databases) {
      json.object([&] {
        json.field("name", database.name);
        json.field("file", database.file);
        json.field("readOnly", database.readOnly);
      });
    }
  });
}

void packRawColumns(JsonWriter& json, const Statement& statement) {
  sqlite3_stmt* handle = statement.handle();
  json.array([&] {
    for (int index = 0; index < statement.columnCount(); index++) {
      json.object([&] {
        json.field("name", sqlite3_column_name(handle, index));
        json.field("column", sqlite3_column_origin_name(handle, index));
        json.field("table", sqlite3_column_table_name(handle, index));
        json.field("database", sqlite3_column_database_name(handle, index));
        json.field("type", sqlite3_column_decltype(handle, index));
      });
    }
  });
}

void packObservation(JsonWriter& json, const Statement& statement, const Observation& observation) {
  json.object([&] {
    json.field("rows", observation.rows);
    int index = 0;
    json.objects("columns", observation.columns, [&](const Observation::Column& column) {
      json.field("name", sqlite3_column_name(statement.handle(), index++));
      json.field("types", column.types);
      json.field("nulls", column.nulls);
      json.field("maxLength", column.maxLength);
    });
  });
}

}  // namespace origin
