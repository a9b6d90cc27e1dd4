/** @import { Patch } from '../sqlite-patches.mjs' */

/** SQLite keeps a statement's parameter names in a list, which it searches from the start. @type {Patch[]} */
export const patches = [
  // For native/analysis/engine/parameter_names.cpp.
  {
    after: '  return sqlite3VListNumToName(p->pVList, i);\n}',
    insert: '\nconst VList *originParameterList(sqlite3_stmt *pStmt){ return ((Vdbe*)pStmt)->pVList; }',
  },
  // Without an index, parsing 30,000 names takes as long as a compile may. The index holds places in the list, and
  // in its last slot, how far the list has been indexed.
  {
    after: '  VList *pVList;            /* Mapping between variable names and numbers */',
    insert: '\n  int *aNameIndex;',
  },
  {
    after: '    i += pIn[i+1];\n  }while( i<mx );\n  return 0;\n}\n\n/************** End of util.c ',
    insert: `*/
#define ORIGIN_NAME_SLOTS (2*SQLITE_MAX_VARIABLE_NUMBER+1)
static int *originSlotOfName(int *aIndex, const VList *pList, const char *z, int n){
  u32 h = 0;
  int i;
  for(i=0; i<n; i++) h = (h + (u8)z[i]) * 0x9e3779b1;
  for(h%=ORIGIN_NAME_SLOTS; aIndex[h]; h=(h+1)%ORIGIN_NAME_SLOTS){
    const char *zFound = (const char*)&pList[aIndex[h]+2];
    if( strncmp(zFound, z, n)==0 && zFound[n]==0 ) break;
  }
  return &aIndex[h];
}
static int originNumberOfName(Parse *pParse, VList *pList, const char *z, int n){
  int *aIndex = pParse->aNameIndex;
  int i;
  if( pParse->nVar<500 || pList==0 || pParse->db->mallocFailed ) return sqlite3VListNameToNum(pList, z, n);
  if( aIndex==0 ){
    aIndex = sqlite3DbMallocZero(pParse->db, (ORIGIN_NAME_SLOTS+1)*sizeof(int));
    if( aIndex ) aIndex = sqlite3ParserAddCleanup(pParse, sqlite3DbFree, aIndex);
    if( aIndex==0 ) return 0;
    aIndex[ORIGIN_NAME_SLOTS] = 2;
    pParse->aNameIndex = aIndex;
  }
  for(i=aIndex[ORIGIN_NAME_SLOTS]; i<pList[1]; i+=pList[i+1]){
    const char *zName = (const char*)&pList[i+2];
    if( pList[i]>0 && pList[i]<=SQLITE_MAX_VARIABLE_NUMBER ) *originSlotOfName(aIndex, pList, zName, sqlite3Strlen30(zName)) = i;
  }
  aIndex[ORIGIN_NAME_SLOTS] = i;
  i = *originSlotOfName(aIndex, pList, z, n);
  return i ? pList[i] : 0;
}
#define sqlite3VListNameToNumIndexed(L,Z,N) originNumberOfName(pParse,L,Z,N)
/*`,
  },
  { after: '      x = (ynVar)sqlite3VListNameToNum', insert: 'Indexed' },
];
