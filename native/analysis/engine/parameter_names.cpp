#include "analysis/engine/parameter_names.h"

#include "analysis/engine/internals.h"

extern "C" const VList* originParameterList(sqlite3_stmt* statement);

namespace origin {

// sqlite3_bind_parameter_name searches the list from its start each time, so this goes through it once. After
// two words of sizes, each entry is a parameter's number, the entry's length in words, and the name.
List<Parameter> namedParametersOf(const Statement& statement) {
  List<Parameter> parameters(sqlite3_bind_parameter_count(statement.handle()));
  const VList* list = parameters.empty() ? nullptr : originParameterList(statement.handle());
  for (int entry = 2; list && entry < list[1]; entry += list[entry + 1]) {
    std::optional<std::string>& name = parameters.at(list[entry] - 1).name;
    if (!name) name = reinterpret_cast<const char*>(&list[entry + 2]);
  }
  return parameters;
}

}  // namespace origin
