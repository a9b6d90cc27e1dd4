/** @import { Patch } from '../sqlite-patches.mjs' */

/** For native/analysis/engine/parameter_names.cpp. It only reads. @type {Patch[]} */
export const patches = [
  {
    after: '  return sqlite3VListNumToName(p->pVList, i);\n}',
    insert: '\nconst VList *originParameterList(sqlite3_stmt *pStmt){ return ((Vdbe*)pStmt)->pVList; }',
  },
];
