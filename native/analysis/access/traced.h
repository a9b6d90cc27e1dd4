#pragma once

#include <functional>

#include "analysis/access/capture.h"
#include "analysis/access/mutation.h"
#include "analysis/access/table_reads.h"
#include "sqlite/connection.h"

namespace origin::tracing {

// A statement that has been followed through all that it sets off, while its trees still last.
struct Traced {
  Trace& trace;
  TableReads& tables;
  // Null if it writes nothing.
  const Mutation* write;
  const std::vector<ListedParameter>& parameters;
};

// For a statement that reads or writes rows, or a CREATE. Of those, `conclude` hears only of CREATE TABLE AS.
void traceStatement(Connection& connection, const std::string& sql,
                    const std::function<void(const Traced&)>& conclude);

}  // namespace origin::tracing
