#include "addon/descriptor_packer.h"

#include <algorithm>

#include "addon/packing.h"

namespace origin {
namespace {
constexpr size_t kMostColumnsKept = 20000;
}

void DescriptorPacker::pack(JsonWriter& json, const Descriptor& descriptor, size_t received) {
  // The counts differ if JavaScript failed to take in an answer, say for lack of stack.
  if (columns_.size() > kMostColumnsKept || received != columns_.size()) {
    columns_.clear();
    numbers_.clear();
  }
  const size_t firstNew = columns_.size();
  std::vector<int> numbers;
  numbers.reserve(descriptor.tableColumns.size());
  for (const ColumnMetadata& column : descriptor.tableColumns) numbers.push_back(numberOf(column));
  const auto numbered = [&](ColumnId id) { return id == kNoColumn ? -1 : numbers[id]; };

  json.object([&] {
    json.field("readOnly", descriptor.readOnly);
    json.field("firstNew", static_cast<int64_t>(firstNew));
    json.key("newColumns").array([&] {
      for (size_t index = firstNew; index < columns_.size(); index++) {
        json.object([&] { packMetadata(json, columns_[index]); });
      }
    });
    json.objects("columns", descriptor.columns, [&](const ResultColumn& column) {
      json.field("name", column.name);
      json.field("origin", numbered(column.origin));
      json.field("declaredLike", numbered(column.declaredLike));
      json.field("from", column.from);
      json.key("sources").array([&] {
        for (const ColumnId source : column.sources) json.write(numbered(source));
      });
      json.field("types", column.types);
      json.field("guaranteed", column.typesGuaranteed);
      json.field("nullable", column.nullable);
    });
    json.objects("parameters", descriptor.parameters, [&](const Parameter& parameter) {
      json.field("name", parameter.name);
      json.field("types", parameter.types);
      json.field("nullable", parameter.nullable);
    });
  });
}

int DescriptorPacker::numberOf(const ColumnMetadata& column) {
  key_.assign(1, static_cast<char>(column.notNull | column.primaryKey << 1 | column.autoincrement << 2 |
                                   column.isStrictAny << 3));
  for (const std::string* part : {&column.database, &column.table, &column.column, &column.collation}) {
    key_.append(*part) += '\0';
  }
  if (column.declaredType) key_ += *column.declaredType;
  const auto [entry, isNew] = numbers_.try_emplace(key_, static_cast<int>(columns_.size()));
  if (isNew) columns_.push_back(column);
  return entry->second;
}

}  // namespace origin
