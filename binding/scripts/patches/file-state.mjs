/** @import { Patch } from '../sqlite-patches.mjs' */

/**
 * Defines the function of native/analysis/freshness/file_state.h, at a place where the b-tree's, the pager's and the
 * WAL's private structures are all in view. It only reads them.
 * @type {Patch[]}
 */
export const patches = [
  {
    after: '  return (p->pBt->btsFlags & BTS_READ_ONLY)!=0;\n}',
    insert: `
#include "analysis/freshness/file_state.h"
struct OriginFileState originFileState(Btree *btree){
  const Pager *pager = btree->pBt->pPager;
  const Wal *wal = pager->pWal;
  struct OriginFileState state = {0};
  state.lock = pager->eLock==UNKNOWN_LOCK ? NO_LOCK : pager->eLock;
  state.hasCursors = btree->pBt->pCursor!=0;
  state.hasWal = wal!=0;
  if( wal && wal->nWiData>0 && !wal->bShmUnreliable ) state.walIndex = wal->apWiData[0];
  if( wal && wal->readLock>=0 ) state.snapshot = &wal->hdr;
  return state;
}`,
  },
];
