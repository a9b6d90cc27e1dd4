#pragma once

#include <cstring>
#include <type_traits>

#include "addon/fields.h"
#include "addon/packer.h"
#include "analysis/records/table_info.h"

namespace origin {

// Packs any plain record, field by field, for the readers in lib/wire/.
class RecordPacker : public Packer {
 public:
  // `records` takes the parts that repeat, each of which is sent only once.
  explicit RecordPacker(SharedRecords& records) : records_(records) {}

  template <typename Value>
  void write(const Value& value) {
    if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
      number(static_cast<uint64_t>(value));
    } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
      text(value);
    } else {
      writeFields(value);
    }
  }
  void write(double value) {
    uint64_t bits;
    std::memcpy(&bits, &value, sizeof bits);
    number(bits >> 32);
    number(bits & UINT32_MAX);
  }

  template <typename Value>
  void write(const std::optional<Value>& value) {
    write(value.has_value());
    if (value) write(*value);
  }
  template <typename Element, typename Allocator>
  void write(const std::vector<Element, Allocator>& elements) {
    number(elements.size());
    for (const Element& element : elements) write(element);
  }
  void write(const ListedValue& value) {
    const std::string* string = std::get_if<std::string>(&value);
    write(string != nullptr);
    string ? write(*string) : write(*std::get_if<double>(&value));
  }
  template <typename Owner>
  void write(const Storage<Owner>&) {}

  void write(const Descriptor& descriptor) {
    tableColumnNumbers_.reserve(descriptor.tableColumns.size());
    keyNumbers_.reserve(descriptor.rowKeys.size());
    writeFields(descriptor);
  }
  void write(const ColumnMetadata& column) { tableColumnNumbers_.push_back(writeShared('t', column)); }
  void write(const RowKey& key) { keyNumbers_.push_back(writeShared('k', key)); }
  void write(const JsonShape& shape) { shapeNumbers_.push_back(writeShared('j', shape)); }
  void write(ShapeLink link) { number(link.id == kNotJson ? 0 : shapeNumbers_.at(link.id)); }
  void write(KeyLink link) { number(link.id == kNoKey ? 0 : keyNumbers_.at(link.id)); }
  void write(ColumnLink link) { number(link.id == kNoColumn ? 0 : tableColumnNumbers_.at(link.id)); }
  void write(const ResultColumn& column) { writeShared('r', column); }
  void write(const ColumnNames& names) { writeSharedList('l', names); }
  void write(const Common<std::vector<IndexInfo::Key>>& keys) { writeSharedList('i', keys); }
  void write(const PrimaryKeyInfo& key) { writeShared('p', key); }
  void write(const ColumnDefinition& column) { writeShared('c', column); }

 private:
  template <typename Record>
  void writeFields(const Record& record) {
    forEachField(record, [&](const auto& field) { write(field); });
  }
  template <typename Record>
  size_t writeShared(char kind, const Record& record) {
    return shared(records_, kind, [&] { writeFields(record); });
  }

  template <typename Element>
  void writeSharedList(char kind, const std::vector<Element>& elements) {
    shared(records_, kind, [&] { write(elements); });
  }

  SharedRecords& records_;
  // By place in Descriptor::tableColumns, rowKeys and shapes.
  List<size_t> tableColumnNumbers_;
  List<size_t> keyNumbers_;
  List<size_t> shapeNumbers_;
};

}  // namespace origin
