/** @import { Patch } from '../sqlite-patches.mjs' */

/** Calls to native/analysis/engine/hooks.h. They do nothing unless a statement is being described. @type {Patch[]} */
export const patches = [
  { after: '#endif /* SQLITEINT_H */', insert: '\n#include "analysis/engine/hooks.h"' },
  { after: '  pParse->rc = SQLITE_OK;\n  pParse->zTail = zSql;', insert: ' originOnParse(pParse);' },
  { after: '  if( pParse->colNamesSet ) return;', insert: ' originOnResult(pParse, pSelect);' },
  {
    after: '          pLeft->selFlags |= SF_MultiValue;',
    insert: ' originOnValuesRow(pParse, pSubq, pLeft->pEList);',
  },
  {
    after: '        sqlite3SelectWrongNumTermsError(pParse, pSubq->pSelect);\n      }else{',
    insert: ' originOnValuesRow(pParse, pSubq, pRow);',
  },
  {
    after: '  bIdListInOrder = (pTab->tabFlags & (TF_OOOHidden|TF_HasStored))==0;',
    insert: ' originOnInsert(pParse, pTab, pColumn, pSelect, onError, pUpsert);',
  },
  {
    after: '      if( sqlite3ResolveExprListNames(&sNC, pList) ){\n        goto insert_cleanup;\n      }',
    insert: ' originOnInsertRow(pParse, pTab, pColumn, pList);',
  },
  {
    after: '  if( nChangeFrom==0 && sqlite3ResolveExprNames(&sNC, pWhere) ){\n    goto update_cleanup;\n  }',
    insert: ' if( !pUpsert ) originOnChange(pParse, pTabList, pChanges, pWhere, onError);',
  },
  {
    after: '  dest.iSDParm2 = (pPk ? pPk->nKeyCol : -1);',
    insert: ' originOnUpdateFrom(pParse, pTab, pChanges, pSelect);',
  },
  {
    after: '  if( sqlite3ResolveExprNames(&sNC, pWhere) ){\n    goto delete_from_cleanup;\n  }',
    insert: ' originOnChange(pParse, pTabList, 0, pWhere, OE_Default);',
  },
  { after: '      pNx->iIdxCur = iIdxCur;', insert: ' if( pNx->isDoUpdate ) originOnUpsert(pParse, pNx);' },
  { after: '  sqlite3SelectDestInit(&dest, SRT_EphemTab, iCur);', insert: ' originOnViewRows(pParse, pSel);' },
  { after: '  assert( db->pParse==pParse );\n  if( pParse->nested ) return;', insert: ' originOnFinish(pParse);' },
];
