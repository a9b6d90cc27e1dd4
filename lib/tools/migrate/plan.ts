import type { Database } from '../../index.js';
import { HISTORY_TABLE, isHistoryTable, OTHER_HISTORY_TABLE } from '../bookkeeping/history-format.js';
import { type IgnoredTable, ignoredTables } from '../bookkeeping/ignored-tables.js';
import { bareCode } from '../project/comments.js';
import type { ProjectFile } from '../project/project-file.js';
import type { Arrange } from '../project/read-folder.js';
import { countAdopted } from './adopt.js';
import { findPending, type History, readHistory } from './history.js';
import { MigrationError } from './migration-error.js';
import { type Migration, upScriptOf } from './migrations.js';
import type { MigrateOptions } from './options.js';
import { withoutWalSwitch } from './run-script.js';
import { sameName } from './stored-objects.js';

/** A migration that is still to be run. `sql` is its up section. */
export interface Step extends Migration {
  file: ProjectFile;
  warnings: string[];
}

export interface Plan {
  history: History;
  adopted: Step[];
  pending: Step[];
  /** The tables that adoption passed over. */
  ignored: readonly IgnoredTable[];
  warnings: string[];
}

const MAKES_HISTORY_TABLE = /\bCREATE\s+TABLE\s+(IF\s+NOT\s+EXISTS\s+)?["'`[]?schema_migrations\b/i;

export function planFor(db: Database, arrange: Arrange, options: MigrateOptions): Plan {
  const history = readHistory(db);
  const layout = arrange(new Set(history.checksums.keys()));
  const files = findPending(history, layout);
  if (files.length + history.checksums.size === 0)
    throw new MigrationError('MIGRATION_MISSING', 'there are no migrations: no .sql file was found');
  const last = findLastAdopted(layout.migrations, options.adopt);
  const steps = files.map((file) => ({ file, ...upScriptOf(file, layout) }));
  const planned = (count: number, ignored: readonly IgnoredTable[] = []): Plan => {
    const pending = steps.slice(count);
    const warnings = [layout, ...pending].flatMap((each) => each.warnings);
    return { history, adopted: steps.slice(0, count), pending, ignored, warnings };
  };
  if (history.checksums.size > 0) return planned(0);

  const schema = db.schema();
  const tables = schema.tables.filter((table) => !isHistoryTable(table));
  // A project that had a runner of its own may make that runner's table in a migration.
  if (tables.length === schema.tables.length && steps.some(makesHistoryTable)) history.table = OTHER_HISTORY_TABLE;
  const ignored = ignoredTables({ ...schema, tables }, options.ignore);
  const rival = tables.find(({ name }) => sameName(name, HISTORY_TABLE));
  if (rival && !options.adopt) {
    const remedy = 'Use --adopt, or the `adopt` option, to take over and leave that table as it is';
    throw new MigrationError('HISTORY_FOREIGN', `${rival.name} belongs to another tool. ${remedy}`);
  }
  const hasOnlyBookkeeping = ignoredTables({ ...schema, tables }).length === tables.length;
  if (hasOnlyBookkeeping && !(tables.length > 0 && last)) {
    passOverWalSwitch(db, steps[0] as Step);
    return planned(0, ignored);
  }
  if (!options.adopt) {
    throw new MigrationError(
      'HISTORY_MISSING',
      `the database has tables, but no history in ${HISTORY_TABLE}. Use --adopt, or the \`adopt\` option, to find which migrations it has had`,
    );
  }
  return planned(countAdopted({ ...schema, tables }, steps, last, options), ignored);
}

function makesHistoryTable({ sql }: Step): boolean {
  return MAKES_HISTORY_TABLE.test(sql) && MAKES_HISTORY_TABLE.test(bareCode(sql, ''));
}

/**
 * Many projects open with this line, which changes no result. In a later migration the switch is likely to be the
 * whole purpose, so there it stays refused, and is not recorded as done.
 */
function passOverWalSwitch(db: Database, first: Step): void {
  const sql = withoutWalSwitch(db, first);
  if (sql === undefined) return;
  first.sql = sql;
  const remedy = 'Run it when your application opens the database';
  first.warnings.push(
    `${first.name}: PRAGMA journal_mode = WAL is passed over, as it cannot run in a transaction. ${remedy}`,
  );
}

/** A migration that has a folder of its own also goes by the folder's name. */
function findLastAdopted(files: readonly ProjectFile[], adopt: MigrateOptions['adopt']): string | undefined {
  if (typeof adopt !== 'string') return undefined;
  const file = files.find(({ name }) => name === adopt) ?? files.find(({ name }) => name.startsWith(`${adopt}/`));
  if (!file) throw new MigrationError('ADOPT_NO_MATCH', `there is no migration named ${adopt}`, [adopt]);
  return file.name;
}
