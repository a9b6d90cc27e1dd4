/** @import { Patch } from '../sqlite-patches.mjs' */

/** About what 64 rows of sqlite_master take, and too little for glibc to give a mapping of its own, or to trim. */
const BYTES_AHEAD = '96*1024';

/** glibc cuts the next small blocks from the one that was just freed. The advice changes no content, and may fail. */
const MAP_HEAP_AHEAD = `
#if defined(__linux__) && defined(__GLIBC__)
  if( pData->nInitRow%64==0 ){
    const int populateWrite = 23;
    char *pAhead = malloc(${BYTES_AHEAD});
    if( pAhead ) madvise(pAhead - (uptr)pAhead%getpagesize(), ${BYTES_AHEAD}, populateWrite);
    free(pAhead);
  }
#endif`;

/**
 * In a new process, page faults can be half of the time that a large schema takes to load. These change no result.
 * @type {Patch[]}
 */
export const patches = [
  // One system call in place of two dozen faults.
  { after: '  pData->nInitRow++;', insert: MAP_HEAP_AHEAD },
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
