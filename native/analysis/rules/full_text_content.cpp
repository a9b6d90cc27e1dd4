#include "analysis/rules/full_text_content.h"

#include "analysis/engine/tokens.h"
#include "analysis/rules/virtual_tables.h"

namespace origin {

bool mayHaveStaleEntries(const Table* table) { return moduleOf(table).mayHaveStaleEntries; }

std::string nameOfContent(const OriginModule& module) {
  return module.kind == kFts5Module ? unquoted(tokenize(module.content).back()) : module.content;
}

Table* contentTableOf(const Table* table) {
  const OriginModule module = moduleOf(table);
  if (!module.content) return nullptr;
  auto* content =
      static_cast<Table*>(sqlite3HashFind(&table->pSchema->tblHash, nameOfContent(module).c_str()));
  return content && IsOrdinaryTable(content) ? content : nullptr;
}

bool mayRepeatRowids(const Table* table) {
  const OriginModule module = moduleOf(table);
  if (!module.content) return false;
  Table* content = contentTableOf(table);
  if (!content) return true;
  const int column = sqlite3ColumnIndex(content, module.contentRowid);
  return column >= 0 ? column != content->iPKey : !sqlite3IsRowid(module.contentRowid);
}

}  // namespace origin
