// Shared with C: binding/scripts/patches/file-state.mjs defines the function inside SQLite.
#pragma once

// What a connection really holds of one database. Its journal and locking modes say only what it intends to.
struct OriginFileState {
  // A SQLITE_LOCK_* level.
  int lock;
  int hasCursors;
  int hasWal;
  // The start of the WAL index, if SQLite itself has mapped it and trusts it.
  const volatile void* walIndex;
  // In a WAL transaction, the index's header as that transaction sees it.
  const void* snapshot;
};

struct OriginFileState originFileState(struct Btree* btree);
