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

// Descriptors share their columns and keys. `held` is how many of those JavaScript has.
inline Napi::Value fromDescriptor(const Descriptor& descriptor, SharedRecords& records, Napi::Value held) {
  records.reconcile(held.As<Napi::Number>().Uint32Value());
  RecordPacker out(records);
  out.number(records.size());
  out.write(descriptor);
  return fromText(held.Env(), out.packed());
}

}  // namespace origin
