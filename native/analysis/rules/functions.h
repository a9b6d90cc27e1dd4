#pragma once

#include "analysis/engine/internals.h"
#include "analysis/records/descriptor.h"
#include "analysis/rules/function_table.h"

namespace origin {

// Finds what is known about the function that a call resolves to on this connection.
class Functions {
 public:
  Functions(sqlite3* db, const Signatures& declared) : db_(db), declared_(declared) {}

  // Null for a declared function, an extension's, or a built-in one that either has replaced.
  const FunctionRule* ruleOf(const Expr* call) const;
  const Signature* signatureOf(const Expr* call) const;
  // Whether the call is to a built-in scalar function that depends on its arguments alone, and only computes.
  bool isPure(const Expr* call) const;
  // Whether this node can give another value for the same operands: random(), an extension's function, a kind
  // of node that is not known, or last_insert_rowid() in a statement that `inserts`.
  bool varies(const Expr* node, bool inserts) const;
  // Whether any expression in `select` could give another value when it is computed again.
  bool anyVaries(Select* select) const;

 private:
  const FuncDef* definitionOf(const Expr* call) const;

  sqlite3* db_;
  const Signatures& declared_;
};

inline bool isWindowCall(const Expr* call) { return IsWindowFunc(call); }

inline bool readsManyRows(const Expr* call) { return call->op == TK_AGG_FUNCTION || isWindowCall(call); }

}  // namespace origin
