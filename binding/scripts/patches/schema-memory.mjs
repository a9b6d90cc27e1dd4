/** @import { Patch } from '../sqlite-patches.mjs' */

/** A schema of fewer rows would not fill the pages. */
const FEWEST_ROWS = 64;
/** glibc grows its heap by about half of this. A larger step was for another thread's block. */
const LARGEST_STEP = '256*1024';
/** Linux's number for it, which older headers lack. It changes no content, and does no harm if it fails. */
const MADV_POPULATE_WRITE = 23;
/** Enough for a path through the b-tree, and the overflow pages of a row. */
const PAGES_WHILE_LOADING = 16;

/** Has the heap's new pages mapped by one system call, rather than by a fault each. The first row sets `heapEnd`. */
const MAP_NEW_HEAP = `
#if defined(__linux__) && defined(__GLIBC__)
  {
    uptr heapEnd = (uptr)sbrk(0) & ~(uptr)(getpagesize()-1);
    if( pData->nInitRow>${FEWEST_ROWS} && heapEnd>pData->heapEnd && heapEnd-pData->heapEnd<=${LARGEST_STEP} ){
      madvise((void*)pData->heapEnd, heapEnd-pData->heapEnd, ${MADV_POPULATE_WRITE});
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
    insert: ` if( (hasSmallCache = openedTransaction && iDb!=1) ) sqlite3BtreeSetCacheSize(pDb->pBt, ${PAGES_WHILE_LOADING});`,
  },
  { after: '  const char *zSchemaTabName;\n  int openedTransaction = 0;', insert: ' int hasSmallCache = 0;' },
  {
    after: '\ninitone_error_out:',
    insert: ' if( hasSmallCache ) sqlite3BtreeSetCacheSize(pDb->pBt, pDb->pSchema->cache_size);',
  },
];
