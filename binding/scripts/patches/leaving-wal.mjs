/** @import { Patch } from '../sqlite-patches.mjs' */

/**
 * A connection that leaves WAL mode keeps its cached pages, though others may have committed since it last read, and
 * a WAL commit need not move the change counter that would tell it so. Its next write then undoes those commits.
 * This empties the cache, also where the connection never opened the WAL. No page is dirty, since the mode cannot
 * change in a transaction. test/analysis/freshness/database-file.test.ts has the cases.
 * @type {Patch[]}
 */
export const patches = [
  {
    after: 'int sqlite3PagerCloseWal(Pager *pPager, sqlite3 *db){\n  int rc = SQLITE_OK;',
    insert: ' if( sqlite3PcacheRefCount(pPager->pPCache)==0 ) pager_reset(pPager);',
  },
];
