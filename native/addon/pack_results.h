// lib/wire/descriptors.ts has the reader for each of these.
#pragma once

#include "addon/packer.h"
#include "analysis/records/descriptor.h"
#include "sqlite/observation.h"

namespace origin {

// All but the column's name.
void packDeclaration(Packer& out, const Declaration& declaration);
void packMetadata(Packer& out, const ColumnMetadata& metadata);
// `held` is how many of the shared records JavaScript has.
void packDescriptor(Packer& out, const Descriptor& descriptor, SharedRecords& records, size_t held);
void packRawColumns(Packer& out, const Statement& statement);
void packObservation(Packer& out, const Statement& statement, const Observation& observation);

}  // namespace origin
