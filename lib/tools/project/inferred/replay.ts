// Builds a schema from DDL whose order, and whether it runs at all, are only partly known.
import { type Database, SqliteError, type Token, tokenize } from '../../../index.js';
import { quoteName, asciiUpperCase as upper } from '../../../sql/sql-words.js';
import type { Place } from '../../source/source-file.js';
import { GAP } from '../../source/sql-text.js';
import { positionOf } from '../file-errors.js';
import { textOf } from '../script-statements.js';
import { type Ddl, ddlOf } from './ddl.js';
import { KnownSchema } from './known-schema.js';
import type { Step, Unit } from './units.js';

const TOO_EARLY = /^no such (table|column|view)|no such table: /;
/** libSQL's way to change a column's type and constraints. Its name stays. */
const ALTERS_COLUMN = /\bALTER\s+COLUMN\s+\S+\s+TO\s/i;
const HARMLESS = /already exists|duplicate column|^no such (index|trigger)/;

export function placeText({ file, offset }: Place): string {
  return `${file.path}:${positionOf(file.text, offset).line}`;
}

/** Throws only for a function or collation that has not been declared. */
export function replay(db: Database, units: readonly Unit[]): KnownSchema {
  return new Replay(db).run(units);
}

class Replay {
  readonly #db: Database;
  readonly #schema: KnownSchema;
  readonly #createdBy = new Map<string, Step>();
  /** The definitions of tables that were taken away by a step that may not run, or that the code creates at each start. */
  readonly #mayRemain: { sql: string; onlyIfMissing: boolean }[] = [];

  constructor(db: Database) {
    this.#db = db;
    this.#schema = new KnownSchema(db);
  }

  run(units: readonly Unit[]): KnownSchema {
    this.#db.exec('PRAGMA foreign_keys = OFF');
    let waiting: { step: Step; error: SqliteError }[] = [];
    const attempt = (step: Step) => {
      const error = this.#take(step);
      if (error && TOO_EARLY.test(error.message) && step.ddl?.action !== 'drop') waiting.push({ step, error });
      else if (error) this.#giveUp(step, error);
    };
    for (const { path, isFolder, steps } of units) {
      const lastMade = new Map(steps.flatMap(({ ddl }, index) => (ddl ? [[madeBy(ddl), index] as const] : [])));
      for (const [index, step] of steps.entries()) {
        const { ddl } = step;
        if (ddl?.action === 'drop' && !step.isMigration) {
          // A DROP that nothing makes up for is in a function such as `reset`.
          if ((lastMade.get(upper(ddl.name)) ?? 0) <= index) continue;
          // A schema file starts afresh, which says nothing of how new it is.
          if (!step.isInCode && ddl.type === 'TABLE') continue;
        }
        if (ddl) this.#schema.files.add(isFolder ? step.place.file.path : path);
        if (ddl && step.isInCode) this.#schema.isFromCode = true;
        attempt(step);
      }
    }
    this.#restoreAll();
    for (let before = Number.POSITIVE_INFINITY; waiting.length < before; ) {
      const steps = waiting;
      [before, waiting] = [steps.length, []];
      for (const { step } of steps) attempt(step);
      this.#restoreAll();
    }
    for (const { step, error } of waiting) this.#giveUp(step, error);
    this.#db.exec('PRAGMA foreign_keys = ON');
    return this.#schema;
  }

  #take(step: Step): SqliteError | undefined {
    const { ddl, sql } = step;
    if (!ddl) {
      if (!failureOf(() => this.#db.describe(sql))) this.#schema.compiledInTurn.add(sql);
      return undefined;
    }
    const isTable = ddl.type === 'TABLE' || ddl.type === 'VIEW';
    if (sql.includes(GAP)) {
      if (isTable) this.#readInPart(step, ddl);
      return undefined;
    }
    const name = upper(ddl.name);
    const existing = isTable && this.#db.hasTable(ddl.name) ? this.#db.table(ddl.name).sql : undefined;
    if (ddl.action === 'other' && existing && ALTERS_COLUMN.test(sql)) return void this.#schema.redefined.add(name);
    if (ddl.action === 'create' && existing) return this.#merge(ddl, step.script, existing);
    if (ddl.action === 'create' && !step.isInCode && !step.isMigration && this.#schema.removed.has(name))
      return undefined;
    if (ddl.action === 'rename' && existing && this.#db.hasTable(ddl.subject)) {
      this.#merge(
        { ...(ddlOf(tokenize(existing)) as Ddl), name: ddl.subject },
        existing,
        this.#db.table(ddl.subject).sql,
      );
      return this.#exec(`DROP TABLE ${quoteName(ddl.name)}`);
    }
    const error = this.#exec(sql);
    if (error) {
      if (error.message.startsWith('duplicate column') && existing && ddl.action === 'add column')
        this.#merge(ddl, step.script, existing);
      return error;
    }
    if (ddl.action === 'create' && isTable) this.#createdBy.set(name, step);
    if (existing && ddl.action !== 'add column' && (ddl.type === 'TABLE' || step.isMigration || step.isInCode))
      this.#recordRemoval(step, ddl, existing);
    return undefined;
  }

  #recordRemoval(step: Step, ddl: Ddl, definition: string): void {
    const name = upper(ddl.name);
    const isWhole = ddl.action === 'drop' || ddl.action === 'rename';
    if (!isWhole || !step.isGuarded)
      this.#schema.removed.set(isWhole ? name : `${name}.${upper(ddl.subject)}`, placeText(step.place));
    const creator = this.#createdBy.get(name);
    const isScaffold =
      creator?.isGuarded && creator.place.file === step.place.file && /new|old|te?mp|backup|v\d/i.test(name);
    const isRecreated =
      step.isInCode && creator?.isInCode && !creator.isMigration && /^\W*CREATE\s+TABLE\s+IF/i.test(creator.sql);
    if (isWhole && !isScaffold && (step.isGuarded || isRecreated))
      this.#mayRemain.push({ sql: definition, onlyIfMissing: !step.isGuarded });
  }

  #restoreAll(): void {
    for (const { sql, onlyIfMissing } of this.#mayRemain.splice(0)) {
      const ddl = ddlOf(tokenize(sql)) as Ddl;
      if (!this.#db.hasTable(ddl.name)) this.#exec(sql);
      else if (!onlyIfMissing) this.#merge(ddl, sql, this.#db.table(ddl.name).sql);
    }
  }

  /** Which of two definitions holds depends on the database's age, so the table gets the columns of both. */
  #merge(ddl: Ddl, script: string, existing: string): undefined {
    const name = upper(ddl.name);
    const present = ddlOf(tokenize(existing))?.columns ?? new Map<string, readonly Token[]>();
    const spelling = (tokens: readonly Token[] = []) => upper(tokens.map(({ value }) => value).join(' '));
    for (const [column, tokens] of ddl.columns) {
      if (spelling(present.get(column)) === spelling(tokens) || this.#schema.removed.has(`${name}.${column}`)) continue;
      this.#schema.redefined.add(name);
      if (present.has(column)) continue;
      const add = (definition: string) => this.#exec(`ALTER TABLE ${quoteName(ddl.name)} ADD COLUMN ${definition}`);
      if (add(textOf(tokens, script)) && add(quoteName(tokens[0]?.value ?? '')))
        this.#schema.doubts.set(name, `${ddl.name} is defined in more than one way`);
    }
    if (ddl.action === 'create' && ddl.columns.size < present.size) this.#schema.redefined.add(name);
  }

  #readInPart({ sql, place }: Step, ddl: Ddl): void {
    const isNamed = !ddl.name.includes(GAP);
    if (ddl.action === 'drop' || (ddl.action === 'drop column' && !isNamed)) return;
    const table = ddl.action === 'rename' && !ddl.subject.includes(GAP) ? ddl.subject : ddl.name;
    const verb = ddl.action === 'create' ? 'created' : 'altered';
    const reason = `${table.includes(GAP) ? 'a table' : table} is ${verb} at ${placeText(place)} by SQL that is built at run time`;
    this.#schema.warnings.add(reason);
    if (table.includes(GAP)) this.#schema.blindSpots.push({ ddl, reason });
    else this.#schema.doubts.set(upper(table), reason);
    // What is known of it may do for most statements.
    if (!isNamed || ddl.subject.includes(GAP) || (ddl.action !== 'create' && ddl.action !== 'add column')) return;
    const known = [...ddl.columns.values()].flatMap(([name]) =>
      name && !name.value.includes(GAP) ? quoteName(name.value) : [],
    );
    const bare =
      ddl.action === 'create'
        ? `CREATE TABLE ${quoteName(table)} (${known})`
        : `ALTER TABLE ${quoteName(table)} ADD ${known}`;
    if (this.#exec(sql.replaceAll(new RegExp(`,\\s*${GAP}(?=\\s*[,)])|${GAP}`, 'g'), ''))) this.#exec(bare);
  }

  #giveUp({ ddl, place, isInCode, isMigration, isGuarded }: Step, { message }: SqliteError): void {
    // Code is full of steps for the tables of old databases.
    const mayBeOld = isInCode && TOO_EARLY.test(message);
    if (!ddl || HARMLESS.test(message) || (mayBeOld && (isMigration || isGuarded || ddl.action !== 'create'))) return;
    const reason = `the ${ddl.type.toLowerCase()} ${ddl.name} could not be built from ${placeText(place)}: ${message}`;
    this.#schema.warnings.add(reason);
    if (ddl.type === 'INDEX' || ddl.type === 'TRIGGER') return;
    this.#schema.doubts.set(upper(ddl.name), reason);
    if (ddl.action === 'rename') this.#schema.doubts.set(upper(ddl.subject), reason);
  }

  #exec(sql: string): SqliteError | undefined {
    let error = failureOf(() => this.#db.exec(sql));
    if (error && /^error in (view|trigger)/.test(error.message) && /RENAME\s+TO/i.test(sql)) {
      // Halfway through a rebuild, views and triggers name a table that is missing.
      this.#db.exec('PRAGMA legacy_alter_table = ON');
      error = failureOf(() => this.#db.exec(sql));
      this.#db.exec('PRAGMA legacy_alter_table = OFF');
    }
    if (error?.message.includes('(declare it')) throw error;
    return error;
  }
}

function madeBy({ action, name, subject }: Ddl): string {
  return upper(action === 'create' ? name : action === 'rename' ? subject : '');
}

export function failureOf(action: () => unknown): SqliteError | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof SqliteError) return error;
    throw error;
  }
}
