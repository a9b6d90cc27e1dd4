/** @import { Patch } from '../sqlite-patches.mjs' */

/**
 * glibc grows its heap by some thirty pages at a time. This has them mapped by one system call, rather than by a fault
 * each. A small schema would not fill them, and a larger step is another thread's. The advice, MADV_POPULATE_WRITE,
 * changes no content, and does no harm if it fails.
 */
const MAP_NEW_HEAP = `
#if defined(__linux__) && defined(__GLIBC__)
  {
    uptr heapEnd = (uptr)sbrk(0) & ~(uptr)(getpagesize()-1);
    if( pData->nInitRow>64 && heapEnd>pData->heapEnd && heapEnd-pData->heapEnd<=256*1024 ){
      madvise((void*)pData->heapEnd, heapEnd-pData->heapEnd, 23);
    }
    pData->heapEnd = heapEnd;
  }
#endif`;

/**
 * In a new process, page faults can be half of the time that a large schema takes to load. These change no result.
 * @type {Patch[]}
 */
export const patches = [
  { after: '/* Number of rows processed */', insert: ' uptr heapEnd;' },
  { after: '  pData->nInitRow++;', insert: MAP_NEW_HEAP },
  // The first load reads each page of sqlite_master once, so caching them would only take fresh memory. The cache is
  // all but empty then. A small one could make a write spill, so the transaction must be the load's own read.
  {
    after: '#endif\n    sqlite3BtreeSetCacheSize(pDb->pBt, pDb->pSchema->cache_size);',
    insert: ' if( openedTransaction && iDb!=1 ){ sqlite3BtreeSetCacheSize(pDb->pBt, 16); hasSmallCache = 1; }',
  },
  { after: '  const char *zSchemaTabName;\n  int openedTransaction = 0;', insert: ' int hasSmallCache = 0;' },
  {
    after: '\ninitone_error_out:',
    insert: ' if( hasSmallCache ) sqlite3BtreeSetCacheSize(pDb->pBt, pDb->pSchema->cache_size);',
  },
];
