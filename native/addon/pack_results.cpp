#include "addon/pack_results.h"

namespace origin {

void packDeclaration(Packer& out, const Declaration& declaration) {
  out.optionalText(declaration.declaredType);
  out.flag(declaration.isStrictAny);
  out.text(declaration.collation);
  out.flag(declaration.notNull);
  out.flag(declaration.primaryKey);
  out.flag(declaration.autoincrement);
}

void packMetadata(Packer& out, const ColumnMetadata& metadata) {
  out.text(metadata.database);
  out.text(metadata.table);
  out.text(metadata.column);
  packDeclaration(out, metadata);
}

void packDescriptor(Packer& out, const Descriptor& descriptor, SharedRecords& records, size_t held) {
  records.reconcile(held);
  out.number(records.size());

  std::vector<size_t> numbers;
  numbers.reserve(descriptor.tableColumns.size());
  out.list(descriptor.tableColumns, [&](const ColumnMetadata& metadata) {
    numbers.push_back(out.shared(records, 't', [&] { packMetadata(out, metadata); }));
  });
  const auto tableColumn = [&](ColumnId id) { out.number(id == kNoColumn ? 0 : numbers[id]); };

  out.flag(descriptor.readOnly);
  out.list(descriptor.columns, [&](const ResultColumn& column) {
    out.shared(records, 'r', [&] {
      out.text(column.name);
      tableColumn(column.origin);
      tableColumn(column.declaredLike);
      out.optionalText(column.from);
      out.list(column.sources, tableColumn);
      out.number(column.types);
      out.flag(column.typesGuaranteed);
      out.flag(column.nullable);
    });
  });
  out.list(descriptor.parameters, [&](const Parameter& parameter) {
    out.optionalText(parameter.name);
    out.number(parameter.types);
    out.flag(parameter.nullable);
  });
}

void packRawColumns(Packer& out, const Statement& statement) {
  sqlite3_stmt* handle = statement.handle();
  out.number(statement.columnCount());
  for (int index = 0; index < statement.columnCount(); index++) {
    out.text(statement.columnName(index));
    out.optionalText(sqlite3_column_origin_name(handle, index));
    out.optionalText(sqlite3_column_table_name(handle, index));
    out.optionalText(sqlite3_column_database_name(handle, index));
    out.optionalText(sqlite3_column_decltype(handle, index));
  }
}

void packObservation(Packer& out, const Statement& statement, const Observation& observation) {
  out.number(observation.rows);
  int index = 0;
  out.list(observation.columns, [&](const Observation::Column& column) {
    out.text(statement.columnName(index++));
    out.number(column.types);
    out.number(column.nulls);
    out.number(column.maxLength);
  });
}

}  // namespace origin
