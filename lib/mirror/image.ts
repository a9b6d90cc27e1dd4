import type { NativeError, NativeOptions } from '../../binding/native.js';
import { connect } from '../connection/connect.js';
import type { Connection } from '../connection/connection.js';
import { sharedRecords } from '../connection/open-native.js';
import { signatureOf } from '../connection/options.js';
import { inContext, isNativeError, toPublicError } from '../errors/native-errors.js';
import { findMissing, type MissingName } from '../errors/remedies.js';
import { asciiUpperCase, isKeyword } from '../sql/sql-words.js';
import { tokenize } from '../sql/tokens.js';
import type { Entry } from './entries.js';
import { ForeignTables } from './foreign-tables.js';

const LONGEST_FUNCTION_NAME = 255;

export interface Image {
  bytes: Uint8Array;
  foreign: ForeignTables;
}

/**
 * An empty database with the given schema. CREATE refuses an unknown function or collation, though a file that
 * has one opens well enough; so they are declared while the image is built, and unknown again when it is opened.
 */
export function buildImage(entries: readonly Entry[], environment: NativeOptions): Image {
  const options = { ...environment, defensive: false };
  const tried = new Set<string>();
  const foreign = new ForeignTables();
  for (;;) {
    const scratch = connect(options);
    try {
      const known = foreign.size;
      const missing = createAll(scratch, entries, tried, foreign);
      if (!missing && foreign.size === known) return { bytes: scratch.native.serialize(), foreign };
      if (!missing) continue;
      // Each round builds the whole schema, so the first declares all that may be missing.
      const declared = tried.size === 1 ? [missing, ...possiblyMissing(scratch, entries)] : [missing];
      const collations = new Set(declared.filter(({ kind }) => kind === 'collation').map(({ name }) => name));
      const functions = new Set(declared.filter(({ kind }) => kind !== 'collation').map(({ name }) => name));
      options.collations = [...options.collations, ...collations];
      options.functions = [...options.functions, ...Array.from(functions, (name) => signatureOf(name))];
    } finally {
      scratch.close();
    }
  }
}

/** Each name after COLLATE, and each unknown one before a parenthesis. Declaring `VARCHAR(` too does no harm. */
function possiblyMissing(scratch: Connection, entries: readonly Entry[]): MissingName[] {
  const functions = scratch.start('PRAGMA function_list', []).cursor.all();
  const known = new Set(functions.map(([name]) => asciiUpperCase(String(name))));
  return entries.flatMap(({ sql }) =>
    tokenize(sql).flatMap(({ kind, value: name }, index, tokens): MissingName[] => {
      if (isKeyword(tokens[index - 1], 'COLLATE')) return [{ kind: 'collation', name }];
      const mayBeCall =
        kind === 'name' && tokens[index + 1]?.text === '(' && Buffer.byteLength(name) <= LONGEST_FUNCTION_NAME;
      return mayBeCall && !known.has(asciiUpperCase(name)) ? [{ kind: 'function', name }] : [];
    }),
  );
}

/** Stops at the first function or collation that is missing and has not been `tried`. Adds to `foreign`. */
function createAll(
  scratch: Connection,
  entries: readonly Entry[],
  tried: Set<string>,
  foreign: ForeignTables,
): MissingName | undefined {
  // Lets sqlite_sequence and sqlite_stat1 be created like any other table.
  scratch.native.exec('PRAGMA writable_schema = ON; BEGIN');
  for (const sql of foreign.standIns()) scratch.native.exec(sql);
  const unavailable: Entry[] = [];
  const owners = ownersByName(entries);
  for (const entry of inCreationOrder(entries)) {
    if (foreign.has(entry.table)) continue;
    // A shadow table, which its virtual table has just made.
    if (entry.kind === 'TABLE' && scratch.ask((native) => native.hasTable(entry.name, 'main'))) continue;
    try {
      scratch.native.start(entry.sql, [], 0, sharedRecords.version);
    } catch (error) {
      if (!isNativeError(error)) throw error;
      const missing = findMissing(error.message);
      const owner = owners.get(asciiUpperCase(entry.table));
      if (entry.kind === 'VIRTUAL' && error.sqliteCode !== 'SQLITE_MISUSE') {
        unavailable.push(entry);
      } else if (missing && !tried.has(error.message)) {
        tried.add(error.message);
        return missing;
      } else if (isDialect(error) && owner) {
        foreign.add(owner, entry, error.message);
      } else {
        throw inContext(`cannot mirror ${entry.name}`, toPublicError(error, entry.sql));
      }
    }
  }
  // Recorded as a file would have them, so that they are listed with their problem.
  for (const { name, sql } of unavailable) {
    scratch.start("INSERT INTO sqlite_master VALUES ('table', ?1, ?1, 0, ?2)", [name, sql]);
  }
  // Virtual tables go last, since defensive mode will not load a trigger on what is by then a shadow table.
  scratch.native.exec("UPDATE sqlite_master SET rowid = rowid + 1e9 WHERE type = 'table' AND rootpage = 0; COMMIT");
  return undefined;
}

/** SQL that is cut short or repeated is a bad answer, whereas any other may be right for the source's own engine. */
function isDialect({ sqliteCode, message }: NativeError): boolean {
  return sqliteCode === 'SQLITE_ERROR' && !/^incomplete input$|already exists$/.test(message);
}

function ownersByName(entries: readonly Entry[]): Map<string, Entry> {
  const owners = entries.filter(({ kind }) => kind !== 'INDEX' && kind !== 'TRIGGER');
  return new Map(owners.map((owner) => [asciiUpperCase(owner.name), owner]));
}

/** A virtual table may read other tables as it is created, and must come before its own shadow tables. */
function inCreationOrder(entries: readonly Entry[]): Entry[] {
  const prefixes = entries.filter(({ kind }) => kind === 'VIRTUAL').map(({ name }) => `${name}_`);
  const stageOf = ({ kind, name }: Entry): number => {
    if (kind === 'TABLE') return prefixes.some((prefix) => name.startsWith(prefix)) ? 2 : 0;
    return kind === 'VIEW' ? 0 : kind === 'VIRTUAL' ? 1 : 3;
  };
  return [0, 1, 2, 3].flatMap((stage) => entries.filter((entry) => stageOf(entry) === stage));
}
