// Turns a record into the string that a reader in lib/wire/ takes.
#pragma once

#include "addon/record_packer.h"
#include "addon/values.h"

namespace origin {

template <typename Record>
Napi::Value fromRecord(Napi::Env env, const Record& record) {
  SharedRecords records;
  RecordPacker out(records);
  out.write(record);
  return fromText(env, out.packed());
}

// Descriptors share their columns and keys. `held` is the version of those that JavaScript has.
inline Napi::Value fromDescriptor(const Descriptor& descriptor, SharedRecords& records, Napi::Value held) {
  records.reconcile(held.As<Napi::Number>().Int64Value());
  RecordPacker out(records);
  out.number(records.size());
  out.write(descriptor);
  out.number(out.bytesShared());
  out.number(records.version());
  return fromText(held.Env(), out.packed());
}

}  // namespace origin
