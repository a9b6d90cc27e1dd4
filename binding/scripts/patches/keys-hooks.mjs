/** @import { Patch } from '../sqlite-patches.mjs' */

/** Calls to native/analysis/keys/hooks.h. They do nothing unless a statement is being described. @type {Patch[]} */
export const patches = [
  { after: '#endif /* SQLITEINT_H */', insert: '\n#include "analysis/keys/hooks.h"' },
  { after: '  pParse->rc = SQLITE_OK;\n  pParse->zTail = zSql;', insert: ' originKeysOnParse(pParse);' },
  { after: '  if( pParse->colNamesSet ) return;', insert: ' originKeysOnResult(pParse, pSelect);' },
  {
    after: '  bIdListInOrder = (pTab->tabFlags & (TF_OOOHidden|TF_HasStored))==0;',
    insert: ' originKeysOnInsert(pParse, pTab, pSelect, onError, pUpsert);',
  },
  {
    after: '  if( nChangeFrom==0 && sqlite3ResolveExprNames(&sNC, pWhere) ){\n    goto update_cleanup;\n  }',
    insert: ' if( !pUpsert ) originKeysOnChange(pParse, pTabList, pWhere, TK_UPDATE, onError);',
  },
  {
    after: '  if( sqlite3ResolveExprNames(&sNC, pWhere) ){\n    goto delete_from_cleanup;\n  }',
    insert: ' originKeysOnChange(pParse, pTabList, pWhere, TK_DELETE, OE_Default);',
  },
  { after: '  dest.iSDParm2 = (pPk ? pPk->nKeyCol : -1);', insert: ' originKeysOnChosenRows(pParse, pSelect);' },
  {
    after: '                          SF_IncludeHidden, pLimit);',
    insert: ' originKeysOnChosenRows(pParse, pSel);',
  },
  { after: '  assert( db->pParse==pParse );\n  if( pParse->nested ) return;', insert: ' originKeysOnFinish(pParse);' },
];
