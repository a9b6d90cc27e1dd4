/** @import { Patch } from '../sqlite-patches.mjs' */

/** Calls to native/analysis/access/hooks.h. They do nothing unless `access` or `lineage` is compiling. @type {Patch[]} */
export const patches = [
  { after: '#endif /* SQLITEINT_H */', insert: '\n#include "analysis/access/hooks.h"' },
  {
    after: '  if( sqlite3AuthCheck(pParse, SQLITE_SELECT, 0, 0, 0) ) return 1;',
    insert: ' if( pDest->eDest==SRT_Output ) originCaptureSelect(pParse, p);',
  },
  {
    after: '  dest.iSDParm = 0;  /* Suppress a harmless compiler warning */',
    insert: ' originCaptureInsert(pParse, pTabList, pColumn, pSelect, pUpsert, onError);',
  },
  {
    after: '    goto update_cleanup;\n  }\n  assert( db->mallocFailed==0 );',
    insert: ' originCaptureChange(pParse, pTabList, pChanges, pWhere, pOrderBy, pLimit, onError);',
  },
  {
    after: '    goto delete_from_cleanup;\n  }\n  assert( db->mallocFailed==0 );',
    insert: ' originCaptureChange(pParse, pTabList, 0, pWhere, pOrderBy, pLimit, OE_Default);',
  },
  {
    after: '      sqlite3VdbeAddOp3(v, OP_OpenWrite, iCsr, pParse->u1.cr.regRoot, iDb);',
    insert: ' originCaptureCreateAs(pParse, p, pSelect);',
  },
  {
    after: '          pLeft->selFlags |= SF_MultiValue;',
    insert: ' originCaptureValuesRow(pParse, pSubq, pLeft->pEList);',
  },
  {
    after: '        sqlite3SelectWrongNumTermsError(pParse, pSubq->pSelect);\n      }else{',
    insert: ' originCaptureValuesRow(pParse, pSubq, pRow);',
  },
  {
    after: '/************************** End of sqlite3.c ******************************/',
    insert: '\n#include "analysis/engine/inspect_module.h"',
  },
];
