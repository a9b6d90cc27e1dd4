import { type Database, SqliteError } from '../../index.js';
import { displayName } from '../../sql/sql-words.js';
import { findDependents, findLostTables, isAboutTable } from './dependents.js';
import { type History, isIntact, record } from './history.js';
import { MigrationError } from './migration-error.js';
import { findNewFault, possibleOrigins, takeBaseline } from './new-orphans.js';
import type { ParentWatch } from './parent-watch.js';
import type { Step } from './plan.js';
import type { QuotedWordWatch } from './quoted-word-watch.js';
import { findLosses, objectsAtRisk } from './rebuild-losses.js';
import { runScript } from './run-script.js';
import { findRewound, sequencesAtRisk } from './sequences.js';
import { sameName } from './stored-objects.js';
import { findSuspects } from './suspects.js';
import { attachedNames, detachAllBut } from './transaction.js';
import type { ViewWatch } from './view-watch.js';

export interface Run {
  db: Database;
  history: History;
  views: ViewWatch;
  parents: ParentWatch;
  words: QuotedWordWatch;
  /** For each migration, the tables whose orphans must be counted before it runs. */
  toCount: Map<string, Set<string>>;
}

/**
 * Orphans are rare, so none are counted until a migration leaves some behind. This then asks for a rollback and a
 * second try, which can tell whether they were there before.
 */
export class CountFirst extends Error {}

export interface Applied {
  names: string[];
  warnings: string[];
}

/** A table that a migration renamed and dropped, while something still points at it. */
interface Damage {
  migration: string;
  table: string;
}

/**
 * Inside a transaction, with foreign keys off. Applies the step at `start`, and if that leaves damage, as many
 * more as it takes to mend it.
 */
export function applyNext(run: Run, steps: readonly Step[], start: number): Applied {
  const { db } = run;
  const attached = attachedNames(db);
  const applied: Applied = { names: [], warnings: [] };
  const first = steps[start] as Step;
  let damage = applyOne(run, first, [], applied);
  for (let index = start + 1; ; index++) {
    const step = steps[index];
    const refusal = damage[0] ? refusalOf(db, damage[0], first.name) : refusalOfString(run.words, first.name);
    if (!refusal) return applied;
    if (!step) throw refusal;
    try {
      detachAllBut(db, attached);
      damage = applyOne(run, step, damage, applied);
    } catch (error) {
      if (!(error instanceof SqliteError)) throw error;
      refusal.message += `\nNo later migration mended that before this failure: ${error.message}`;
      throw Object.assign(refusal, { cause: error });
    }
  }
}

/** Returns the damage that remains after it. */
function applyOne(run: Run, step: Step, earlier: readonly Damage[], applied: Applied): Damage[] {
  const { db, history, views, parents, words } = run;
  const { name, sql } = step;
  const counted = run.toCount.get(name) ?? new Set();
  const baseline = takeBaseline(db, counted);
  const atRisk = objectsAtRisk(db, sql);
  const sequences = sequencesAtRisk(db, sql);
  views.before(sql);
  words.before(sql);
  record(db, history, step.file);
  const effects = runScript(db, step);
  const { changes } = effects;

  if (effects.tables.some((table) => sameName(table.name, history.table)) && !isIntact(db, history)) {
    throw new MigrationError('MIGRATION_INVALID', `${name}: a migration cannot change ${history.table}`, [name]);
  }
  const lost = findLostTables(db, changes);
  const fresh = lost.filter(({ wasRenamed }) => wasRenamed).map((table) => ({ migration: name, table: table.name }));
  const damage = [...earlier, ...fresh].filter(({ table }) => findDependents(db, table).length > 0);

  parents.after(sql, changes);
  const suspects = findSuspects(db, sql, effects, parents);
  const origins = suspects.length > 0 ? possibleOrigins(suspects, changes) : [];
  if (origins.some((table) => !counted.has(table))) {
    run.toCount.set(name, new Set([...counted, ...origins]));
    throw new CountFirst();
  }
  const fault = findNewFault(db, sql, changes, suspects, baseline);
  if (fault) {
    const cause = damage.find(
      ({ migration, table }) => migration === name && fault.endsWith(` in ${displayName(table)}`),
    );
    if (cause) throw refusalOf(db, cause, name);
    throw new MigrationError('MIGRATION_FOREIGN_KEYS', `${name}: rolled back, as it breaks a foreign key: ${fault}`, [
      name,
    ]);
  }

  const warnings = [
    ...findLosses(db, atRisk, changes),
    ...findRewound(db, sequences, changes),
    ...words.after(name, changes),
  ];
  for (const { view, fault } of views.after(changes)) {
    if (!damage.some(({ table }) => isAboutTable(fault, table)))
      warnings.push(`the view ${displayName(view)} is broken: ${fault}`);
  }
  for (const table of lost.filter(({ wasRenamed }) => !wasRenamed)) {
    for (const { type, description } of findDependents(db, table.name)) {
      if (type !== 'view') warnings.push(`${description} refers to ${displayName(table.name)}, which is gone`);
    }
  }
  applied.names.push(name);
  applied.warnings.push(...warnings.map((warning) => `${name}: ${warning}`));
  return damage;
}

/** `first` is the earliest migration of the transaction. */
function rolledBack(migration: string, first: string): string {
  return `${migration}: rolled back${first === migration ? '' : `, with all from ${first}`}`;
}

function refusalOfString({ lost }: QuotedWordWatch, first: string): MigrationError | undefined {
  if (!lost) return undefined;
  const message = `${rolledBack(lost.migration, first)}, as ${lost.fault}. Drop it, and create it again as it should be`;
  return new MigrationError('MIGRATION_DEPENDENTS', message, [lost.migration]);
}

function refusalOf(db: Database, { migration, table }: Damage, first: string): MigrationError {
  const dependents = findDependents(db, table);
  const breaksKey = dependents.some(({ type }) => type === 'table');
  const subject = dependents.map(({ description }) => description).join(', ');
  const fault = `${subject} now ${dependents.length > 1 ? 'refer' : 'refers'} to ${displayName(table)}, which is gone`;
  return new MigrationError(
    breaksKey ? 'MIGRATION_FOREIGN_KEYS' : 'MIGRATION_DEPENDENTS',
    `${rolledBack(migration, first)}, as ${breaksKey ? 'it breaks a foreign key: ' : ''}${fault}. Rename the new table, not the old one`,
    [migration],
  );
}
