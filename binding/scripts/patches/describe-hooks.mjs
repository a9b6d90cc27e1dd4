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
    insert: ' if( pSelect ) originOnInsertSelect(pParse, pTab, pColumn, pSelect);',
  },
  {
    after: '      if( sqlite3ResolveExprListNames(&sNC, pList) ){\n        goto insert_cleanup;\n      }',
    insert: ' originOnInsertRow(pParse, pTab, pColumn, pList);',
  },
  {
    after: '  if( nChangeFrom==0 && sqlite3ResolveExprNames(&sNC, pWhere) ){\n    goto update_cleanup;\n  }',
    insert: ' if( nChangeFrom==0 && pUpsert==0 ) originOnChange(pParse, pTabList, pChanges, pWhere);',
  },
  {
    after: '  dest.iSDParm2 = (pPk ? pPk->nKeyCol : -1);',
    insert: ' originOnUpdateFrom(pParse, pTab, pChanges, pSelect);',
  },
  {
    after: '  if( sqlite3ResolveExprNames(&sNC, pWhere) ){\n    goto delete_from_cleanup;\n  }',
    insert: ' originOnChange(pParse, pTabList, 0, pWhere);',
  },
  { after: '      pNx->iIdxCur = iIdxCur;', insert: ' if( pNx->isDoUpdate ) originOnUpsert(pParse, pNx);' },
  { after: '  sqlite3SelectDestInit(&dest, SRT_EphemTab, iCur);', insert: ' originOnViewRows(pParse, pSel);' },
];
