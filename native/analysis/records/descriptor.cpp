#include "analysis/records/descriptor.h"

#include <cstring>
#include <iterator>

namespace origin {

void ColumnMetadata::copyText() {
  if (ownText.owner) return;
  const char* noType = "";
  const char** const fields[] = {&database, &table, &column, &declaration.collation,
                                 declaration.declaredType ? &*declaration.declaredType : &noType};
  size_t sizes[std::size(fields)];
  size_t total = 0;
  for (size_t index = 0; index < std::size(fields); index++)
    total += sizes[index] = std::strlen(*fields[index]) + 1;
  ownText.owner.reset(static_cast<char*>(allocateInArena(total)));
  char* next = ownText.owner.get();
  for (size_t index = 0; index < std::size(fields); next += sizes[index++]) {
    *fields[index] = static_cast<char*>(std::memcpy(next, *fields[index], sizes[index]));
  }
}

}  // namespace origin
