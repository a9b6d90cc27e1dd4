#include "analysis/records/descriptor.h"

#include <algorithm>
#include <cstring>

namespace origin {

void ColumnMetadata::copyText() {
  const char* noType = nullptr;
  const char** const fields[] = {&database, &table, &column, &declaration.collation,
                                 declaration.declaredType ? &*declaration.declaredType : &noType};
  const auto sizeOf = [](const char* text) { return text ? std::strlen(text) + 1 : 0; };
  size_t total = 0;
  for (const char** field : fields) total += sizeOf(*field);
  ownText.owner.reset(new char[total]);
  char* next = ownText.owner.get();
  for (const char** field : fields) {
    if (!*field) continue;
    char* const copy = next;
    next = std::copy_n(*field, sizeOf(*field), copy);
    *field = copy;
  }
}

}  // namespace origin
