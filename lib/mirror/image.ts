import type { NativeError, NativeOptions } from '../../binding/native.js';
import { connect } from '../connection/connect.js';
import type { Connection } from '../connection/connection.js';
import { sharedRecords } from '../connection/open-native.js';
import { signatureOf } from '../connection/options.js';
import { inContext, isNativeError, toPublicError } from '../errors/native-errors.js';
import { findMissing, type Missing } from '../errors/remedies.js';
import { asciiUpperCase } from '../sql/sql-words.js';
import type { Entry } from './entries.js';
import { ForeignTables } from './foreign-tables.js';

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
      if (missing.kind === 'collation') options.collations = [...options.collations, missing.name];
      else options.functions = [...options.functions, signatureOf(missing.name)];
    } finally {
      scratch.close();
    }
  }
}

/** Stops at the first function or collation that is missing and has not been `tried`. Adds to `foreign`. */
function createAll(
  scratch: Connection,
  entries: readonly Entry[],
  tried: Set<string>,
  foreign: ForeignTables,
): Missing | undefined {
  // Lets sqlite_sequence and sqlite_stat1 be created like any other table.
  scratch.native.exec('PRAGMA writable_schema = ON; BEGIN');
  for (const sql of foreign.standIns()) scratch.native.exec(sql);
  const unavailable: Entry[] = [];
  for (const entry of inCreationOrder(entries)) {
    if (foreign.has(entry.table)) continue;
    // A shadow table, which its virtual table has just made.
    if (entry.kind === 'TABLE' && scratch.ask((native) => native.hasTable(entry.name, 'main'))) continue;
    try {
      scratch.native.start(entry.sql, [], 0, sharedRecords.version);
    } catch (error) {
      if (!isNativeError(error)) throw error;
      const missing = findMissing(error.message);
      if (entry.kind === 'VIRTUAL' && error.sqliteCode !== 'SQLITE_MISUSE') {
        unavailable.push(entry);
      } else if (missing && !tried.has(error.message)) {
        tried.add(error.message);
        return missing;
      } else if (isDialect(error) && ownerOf(entry, entries)) {
        foreign.add(ownerOf(entry, entries) as Entry, entry, error.message);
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

function ownerOf({ table }: Entry, entries: readonly Entry[]): Entry | undefined {
  const wanted = asciiUpperCase(table);
  return entries.find(({ kind, name }) => kind !== 'INDEX' && kind !== 'TRIGGER' && asciiUpperCase(name) === wanted);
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
