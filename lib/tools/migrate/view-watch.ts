import type { Database, SchemaChange } from '../../index.js';
import { asciiUpperCase, quoteName } from '../../sql/sql-words.js';
import { MAIN } from './history.js';
import { faultOf, objectsMentioning, storedObjects } from './stored-objects.js';

/** These are the application's to supply, and say nothing about a migration. */
const LACKS_ENVIRONMENT = /^(no such|unknown) (function|collation sequence|module|tokenizer)/;
const VIEWS = "type = 'view'";

/** Finds the views that each of a series of scripts breaks. It holds while nothing else changes the schema. */
export class ViewWatch {
  readonly #db: Database;
  /** By name in upper case. Unknown until a script comes that could break one. */
  #broken: Map<string, string> | undefined;

  constructor(db: Database) {
    this.#db = db;
  }

  before(sql: string): void {
    if (this.#broken || !/\b(DROP|ALTER)\b/i.test(sql)) return;
    this.#broken = new Map();
    for (const { name } of storedObjects(this.#db, VIEWS)) this.#check(name);
  }

  after(changes: readonly SchemaChange[]): { view: string; fault: string }[] {
    const changed = changes.filter(({ type }) => type === 'table' || type === 'view');
    const views = new Set(changed.filter(({ type }) => type === 'view').map(({ name }) => name));
    // A set also visits what is added to it meanwhile, which here are the views upon views.
    const reached = new Set(changed.filter(({ action }) => action !== 'create').map(({ name }) => name));
    for (const name of reached) {
      for (const view of objectsMentioning(this.#db, name, VIEWS))
        for (const set of [views, reached]) set.add(view.name);
    }
    for (const [view, fault] of this.#broken ?? []) {
      if (changed.some(({ table }) => asciiUpperCase(fault).includes(asciiUpperCase(table)))) views.add(view);
    }
    return [...views].flatMap((view) => {
      const wasBroken = this.#broken?.has(asciiUpperCase(view));
      const fault = this.#check(view);
      return fault && !wasBroken ? { view, fault } : [];
    });
  }

  #check(view: string): string | undefined {
    const found = this.#db.hasTable(view, MAIN)
      ? faultOf(this.#db, `SELECT * FROM main.${quoteName(view)}`)
      : undefined;
    const fault = found && !LACKS_ENVIRONMENT.test(found) ? found : undefined;
    if (fault) this.#broken?.set(asciiUpperCase(view), fault);
    else this.#broken?.delete(asciiUpperCase(view));
    return fault;
  }
}
