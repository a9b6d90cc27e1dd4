#include "analysis/rules/full_text_content.h"

#include <optional>
#include <string>

#include "analysis/engine/tokens.h"
#include "analysis/rules/virtual_tables.h"

namespace origin {
namespace {

// FTS5 takes the start of an option's name for the whole, if it has at least `shortest` letters.
std::optional<std::string> optionOf(const Table* table, const char* name, size_t shortest) {
  constexpr int kFirstArgument = 3;
  std::optional<std::string> value;
  if (!hasModule(table, {"fts4", "fts5"})) return value;
  for (int index = kFirstArgument; index < table->u.vtab.nArg; index++) {
    const std::vector<SqlToken> tokens = tokenize(table->u.vtab.azArg[index]);
    if (tokens.size() < 2 || tokens[1].type != TK_EQ) continue;
    const std::string_view key = tokens[0].text;
    if (key.size() < shortest || sqlite3_strnicmp(name, key.data(), static_cast<int>(key.size())) != 0)
      continue;
    value = tokens.size() == 3 ? unquoted(tokens[2]) : tokens[1].text.data() + 1;
  }
  return value;
}

std::optional<std::string> contentOption(const Table* table) { return optionOf(table, "content", 1); }

}  // namespace

bool mayHaveStaleEntries(const Table* table) {
  return contentOption(table) && optionOf(table, "contentless_delete", sizeof "contentless_") != "1";
}

Table* contentTableOf(const Table* table) {
  const std::optional<std::string> name = contentOption(table);
  if (!name || name->empty()) return nullptr;
  auto* content = static_cast<Table*>(sqlite3HashFind(&table->pSchema->tblHash, name->c_str()));
  return content && IsOrdinaryTable(content) ? content : nullptr;
}

bool mayRepeatRowids(const Table* table) {
  if (contentOption(table).value_or("").empty()) return false;
  Table* content = contentTableOf(table);
  if (!content) return true;
  const std::string key = optionOf(table, "content_rowid", sizeof "content").value_or("rowid");
  const int column = sqlite3ColumnIndex(content, key.c_str());
  return column >= 0 ? column != content->iPKey : !sqlite3IsRowid(key.c_str());
}

bool hasTrigrams(const Table* table) {
  return lowerCase(optionOf(table, "tokenize", 1).value_or("")).find("trigram") != std::string::npos;
}

}  // namespace origin
