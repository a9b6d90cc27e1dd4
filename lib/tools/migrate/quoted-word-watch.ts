// In a definition, SQLite reads a "word" that names nothing as a string. So where a rebuild takes the column b away,
// a trigger's `DELETE FROM t WHERE "b" <> new.x` goes on working, and empties the table.
import { type Database, type DefinitionToken, type SchemaChange, SqliteError, tokenize } from '../../index.js';
import { asciiUpperCase, displayName, isKeyword } from '../../sql/sql-words.js';
import { objectsMentioning, type StoredObject, sameName, storedObjects } from './stored-objects.js';

interface Reading {
  sql: string;
  /** Its strings and double-quoted names. */
  words: DefinitionToken[];
}

export interface LostColumn {
  migration: string;
  /** For people. */
  fault: string;
}

const keyOf = ({ type, name }: { type: string; name: string }) => `${type} ${asciiUpperCase(name)}`;
const isDoubleQuoted = ({ text }: DefinitionToken) => text.startsWith('"');
const isUnresolved = ({ words }: Reading) => words.some(({ ambiguous }) => ambiguous);

/** Finds the names that a series of scripts turns into strings. It holds while nothing else changes the schema. */
export class QuotedWordWatch {
  readonly #db: Database;
  /** The last sound reading of each object. Unknown until a script comes that could change the schema. */
  #readings: Map<string, Reading> | undefined;
  readonly #lost = new Map<string, LostColumn>();
  /** In upper case. Creating a table matters only if it takes the place of one of these. */
  readonly #formerNames = new Set<string>();

  constructor(db: Database) {
    this.#db = db;
  }

  /** The first that no later script has mended. */
  get lost(): LostColumn | undefined {
    return this.#lost.values().next().value;
  }

  before(sql: string): void {
    if (this.#readings || !/\b(CREATE|DROP|ALTER)\b/i.test(sql)) return;
    const objects = storedObjects(this.#db, `instr(sql, '"')`);
    this.#readings = new Map(objects.map((object) => [keyOf(object), this.#read(object)]));
    // An earlier run may have dropped a table that is yet to come back.
    for (const reading of [...this.#readings.values()].filter(isUnresolved))
      for (const { value } of tokenize(reading.sql)) this.#formerNames.add(asciiUpperCase(value));
  }

  /** Returns warnings where the string may be meant: the object was written anew, or the word was never resolved. */
  after(migration: string, changes: readonly SchemaChange[]): string[] {
    const readings = this.#readings;
    if (!readings || changes.length === 0) return [];
    const lostEarlier = new Map(this.#lost);
    this.#lost.clear();
    const made = new Set(
      changes.flatMap(({ action, type, name, table }) =>
        action === 'create' || action === 'rename' ? keyOf({ type, name: action === 'rename' ? table : name }) : [],
      ),
    );
    const objects = this.#affected(changes, [...lostEarlier.keys()]);
    return [...objects].flatMap(([key, object]) => {
      const [old, now] = [readings.get(key), this.#read(object)];
      const isRewritten = (made.has(key) || object.type === 'table') && old?.sql !== now.sql;
      const word = old && findLostName(old, now, isRewritten);
      const subject = `${word?.text} in the ${object.type} ${displayName(object.name)}`;
      const fault = `${subject} ${word?.ambiguous ? 'names no' : 'no longer names a'} column, and is read as a string`;
      if (word && !word.ambiguous && !isRewritten) {
        this.#lost.set(key, lostEarlier.get(key) ?? { migration, fault });
        return [];
      }
      // While its table is missing, a word is neither name nor string.
      if (!old || word || isRewritten || !isUnresolved(now)) readings.set(key, now);
      return word ? fault : [];
    });
  }

  #affected(changes: readonly SchemaChange[], keys: readonly string[]): Map<string, StoredObject> {
    const tables = changes.filter(({ type }) => type === 'table' || type === 'view');
    for (const { action, name } of tables) if (action !== 'create') this.#formerNames.add(asciiUpperCase(name));
    const own = [
      ...keys,
      ...changes.map((change) => keyOf(change)),
      ...tables.map(({ table }) => keyOf({ type: 'table', name: table })),
    ];
    const objects = storedObjects(this.#db, "type || ' ' || upper(name) IN (SELECT value FROM json_each(?))", [
      JSON.stringify(own),
    ]);
    const names = tables.flatMap(({ name, table }) => [name, table]).map(asciiUpperCase);
    // A set also visits what is added to it meanwhile, which here are the views upon views.
    const reached = new Set(names.filter((name) => this.#formerNames.has(name)));
    for (const name of reached) {
      for (const object of objectsMentioning(this.#db, name, "type IN ('view', 'trigger')")) {
        objects.push(object);
        if (object.type === 'view') reached.add(asciiUpperCase(object.name));
      }
    }
    return new Map(objects.map((object) => [keyOf(object), object]));
  }

  #read({ sql }: StoredObject): Reading {
    try {
      const words = this.#db
        .tokenizeDefinition(sql)
        .filter(
          (token, index, all) =>
            (token.kind === 'string' || isDoubleQuoted(token)) && !isKeyword(all[index - 1], 'DEFAULT'),
        );
      return { sql, words };
    } catch (error) {
      if (error instanceof SqliteError && /^SQLITE_(ERROR|TOOBIG)/.test(error.code)) return { sql, words: [] };
      throw error;
    }
  }
}

/** Single quotes count unless the user wrote them, since a later DROP COLUMN puts every string in those. */
function findLostName(old: Reading, now: Reading, isRewritten: boolean): DefinitionToken | undefined {
  const isString = (token: DefinitionToken) => token.kind === 'string' && (!isRewritten || isDoubleQuoted(token));
  const strings = new Set(now.words.filter(isString).map(({ value }) => asciiUpperCase(value)));
  return old.words.find(({ kind, value }) => {
    if (kind !== 'name' || !strings.has(asciiUpperCase(value))) return false;
    const count = ({ words }: Reading) =>
      words.filter((token) => isString(token) && sameName(token.value, value)).length;
    return count(now) > count(old);
  });
}
