// Types the SQL that source files prepare, and checks what else they run.
import type { Database } from '../../../index.js';
import { type Driver, driverProblems } from '../../drivers/index.js';
import { positionOf } from '../../project/file-errors.js';
import { isAboutRows } from '../../project/query-file.js';
import { statementsOf } from '../../project/script-statements.js';
import { Program } from '../../source/program.js';
import { type Place, type SourceFile, sourceFile } from '../../source/source-file.js';
import { mayCallDatabase } from '../../source/sql-shapes.js';
import { placeOf, type SqlText } from '../../source/sql-text.js';
import { isSqlError } from '../sql-errors.js';
import { type Call, findCalls } from './find-calls.js';
import { describeInSource, type TypedDatabase } from './typed-database.js';

interface Target {
  db: Database;
  driver: Driver;
  /** Those that `typedDatabase` has. */
  methods: readonly string[];
  typedDatabase: TypedDatabase;
}

interface TypedSources {
  typedCalls: number;
  dynamicCalls: string[];
  warnings: string[];
  errors: Error[];
}

const WIDENED =
  "this SQL is checked, but keeps the driver's own types if TypeScript sees it only as a string, as it does with +";

export function typeSources(sources: readonly SourceFile[], target: Target): TypedSources {
  const { db, driver, methods, typedDatabase } = target;
  const result: TypedSources = { typedCalls: 0, dynamicCalls: [], warnings: [], errors: [] };
  const program = new Program(sources.map(({ path, text }) => sourceFile(path, text)));
  const warn = (place: Place, message: string) => result.warnings.push(`${labelOf(place)}: ${message}`);
  const warnOfDriver = (text: SqlText) => {
    for (const { message, offset = 0 } of driverProblems(driver, db, text.sql)) warn(placeOf(text, offset), message);
  };

  const type = ({ place, texts, hasLiteralType }: Call) => {
    if (texts.length === 0) result.dynamicCalls.push(labelOf(place));
    const hasTypes = texts.filter((text) => typedDatabase.add(text)).length > 0;
    if (hasTypes && hasLiteralType) result.typedCalls++;
    else if (hasTypes) warn(place, WIDENED);
    texts.forEach(warnOfDriver);
  };
  // A script may make the tables that it goes on to use, so only a lone statement is checked.
  const check = ({ texts }: Call) => {
    for (const text of texts) {
      const [tokens = [], second] = statementsOf(text.sql);
      if (second || !isAboutRows(tokens)) continue;
      try {
        describeInSource(db, text);
        warnOfDriver(text);
      } catch (error) {
        if (!isSqlError(error) || !isAboutOwnTable(error.message, program)) throw error;
      }
    }
  };

  for (const file of program.files) {
    const mayCall = methods.some((method) => file.text.includes(method)) || mayCallDatabase(file.text);
    const module = mayCall ? program.module(file) : undefined;
    for (const call of module ? findCalls(program, module, methods) : []) {
      try {
        if (call.isForOtherDatabase) warn(call.place, 'this SQL is left alone, as it is for another kind of database');
        else (call.isTyped ? type : check)(call);
      } catch (error) {
        if (!isSqlError(error)) throw error;
        // SQL that would get no types from us does not hold up the rest.
        if (call.isTyped && call.hasLiteralType) result.errors.push(error);
        else result.warnings.push(error.message);
      }
    }
  }
  for (const { place, message } of program.problems.values()) warn(place, message);
  return result;
}

/** The code makes some tables for a moment: `db.exec('CREATE TEMP TABLE seen (id)')`. */
function isAboutOwnTable(message: string, { files }: Program): boolean {
  const table = /no such table: (?:\w+\.)?(\w+)/.exec(message)?.[1];
  const making = new RegExp(`\\b(TABLE|VIEW|EXISTS|RENAME TO)\\s+(\\w+\\.)?\\W?${table}\\b`, 'i');
  return table !== undefined && files.some(({ text }) => making.test(text));
}

function labelOf({ file, offset }: Place): string {
  const { line, column } = positionOf(file.text, offset);
  return `${file.path}:${line}:${column}`;
}
