import type { Database, SchemaChange, TouchedTable } from '../../index.js';
import { asciiUpperCase } from '../../sql/sql-words.js';
import { type ForeignKey, keysOf, targetsOf } from './foreign-keys.js';
import { sameName } from './stored-objects.js';

/** REPLACE deletes the rows in its way, and the authorizer does not report that. */
const REPLACE = /\bREPLACE\b(?!\s*\()/i;

/**
 * Which writes to a parent table can leave orphans. It is kept up through a series of scripts, so that none pays for
 * the whole schema, and holds while nothing else changes the schema. It may suspect too much, but never too little.
 */
export class ParentWatch {
  readonly #db: Database;
  /** Both by the parent's name in upper case. */
  readonly #referenced = new Map<string, Set<string>>();
  readonly #tableReplaces = new Map<string, boolean>();
  #triggersReplace: boolean | undefined;

  constructor(db: Database) {
    this.#db = db;
  }

  /** To be called after each script, before any question about it. */
  after(sql: string, changes: readonly SchemaChange[]): void {
    if (changes.some(({ type }) => type === 'trigger') && REPLACE.test(sql)) this.#triggersReplace = undefined;
    const changed = changes.filter(({ type }) => type === 'table' || type === 'view');
    for (const name of changed.flatMap(({ name, table }) => [name, table]).map(asciiUpperCase)) {
      this.#referenced.delete(name);
      this.#tableReplaces.delete(name);
    }
    if (this.#referenced.size === 0) return;
    for (const { type, table } of changed) if (type === 'table') this.#note(keysOf(this.#db, table));
  }

  /** The columns that any child refers to. */
  referencedColumns({ name, children }: TouchedTable): string[] {
    const key = asciiUpperCase(name);
    if (!this.#referenced.has(key)) {
      this.#referenced.set(key, new Set());
      for (const child of children) this.#note(keysOf(this.#db, child).filter(({ parent }) => sameName(parent, name)));
    }
    return [...(this.#referenced.get(key) ?? [])];
  }

  /** Whether an INSERT or UPDATE of `sql` can have deleted rows of `table`. */
  mayReplace(sql: string, table: string): boolean {
    const key = asciiUpperCase(table);
    this.#triggersReplace ??= this.#storesReplace('trigger', null);
    if (!this.#tableReplaces.has(key)) this.#tableReplaces.set(key, this.#storesReplace('table', table));
    return this.#triggersReplace || this.#tableReplaces.get(key) || REPLACE.test(sql);
  }

  #note(keys: readonly ForeignKey[]): void {
    for (const key of keys) {
      const columns = this.#referenced.get(asciiUpperCase(key.parent));
      if (columns) for (const column of targetsOf(this.#db, key)) columns.add(column);
    }
  }

  #storesReplace(type: 'table' | 'trigger', name: string | null): boolean {
    const sql = `SELECT sql FROM (SELECT * FROM main.sqlite_master UNION ALL SELECT * FROM temp.sqlite_master)
      WHERE type = ?1 AND (?2 IS NULL OR name = ?2 COLLATE NOCASE) AND instr(upper(sql), 'REPLACE')`;
    return this.#db.query(sql, [type, name]).rows.some(([text]) => REPLACE.test(String(text)));
  }
}
