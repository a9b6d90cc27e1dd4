/** @import { Patch } from '../sqlite-patches.mjs' */

/**
 * Turns on ORDER BY and LIMIT for UPDATE and DELETE. The anchor is there only if the parser was generated for them,
 * so an amalgamation that would refuse them fails the build.
 * @type {Patch[]}
 */
export const patches = [
  { after: '#define SQLITE_UDL_CAPABLE_PARSER 1', insert: '\n#define SQLITE_ENABLE_UPDATE_DELETE_LIMIT 1' },
];
