/** @import { Patch } from '../sqlite-patches.mjs' */

/**
 * A connection that leaves WAL mode keeps its cached pages, though others may have committed since it last read, and
 * a WAL commit need not move the change counter that would tell it so. Its next write then undoes those commits.
 * This empties the cache. test/analysis/freshness/database-file.test.ts has the case.
 * @type {Patch[]}
 */
export const patches = [
  {
    after: '      pPager->pWal = 0;\n      pagerFixMaplimit(pPager);',
    insert: ' if( sqlite3PcacheRefCount(pPager->pPCache)==0 ) pager_reset(pPager);',
  },
];
