import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { type OpenOptions, open } from '../../index.js';
import { displayName } from '../../sql/sql-words.js';
import { type MigrateOptions, type MigrateResult, migrate } from '../../tools/migrate/index.js';
import { findAllMissing } from '../../tools/project/missing.js';
import { openSource } from '../../tools/project/open-source.js';
import { isFolder } from '../../tools/project/sql-files.js';
import { type Command, parseArguments } from '../command.js';
import { withAllFlags } from '../flag-wording.js';
import { reportWarning } from '../report-error.js';
import { print, printable } from '../terminal.js';

const OPTIONS = {
  'dry-run': { type: 'boolean' },
  adopt: { type: 'boolean' },
  'adopt-at': { type: 'string' },
  ignore: { type: 'string', multiple: true },
} as const;

/** Another process may be in the middle of a long migration. */
const LOCK_WAIT_MS = 10 * 60_000;

export const migrateCommand: Command = {
  usage: '<db> <folder>',
  summary: 'Apply the migrations that a database has not had',
  options: [
    '--dry-run                list what would be done, and change nothing',
    '--adopt                  take over a database that has tables but no history',
    '--adopt-at name          the same, naming the last migration that it has had',
    '--ignore pattern         when adopting, pass over the tables that match, such as audit_*',
  ],
  run(args) {
    const { flags, positionals, environment } = parseArguments(args, OPTIONS, ['<db>', '<folder>']);
    const [path, folder] = positionals as [string, string];
    const adoption = { adopt: flags['adopt-at'] ?? flags.adopt, ignore: flags.ignore };
    const run = (file: string, access: OpenOptions, options: MigrateOptions): MigrateResult => {
      const db = open(file, { ...environment, ...access, busyTimeoutMs: LOCK_WAIT_MS });
      try {
        return migrate(db, folder, { ...environment, ...adoption, ...options });
      } catch (error) {
        throw withAllFlags(
          error,
          findAllMissing(error, environment, (fuller) => openSource(folder, fuller).close()),
        );
      } finally {
        db.close();
      }
    };
    const isNew = !existsSync(path);
    const plan = (options: MigrateOptions = {}) => run(isNew ? ':memory:' : path, {}, { ...options, dryRun: true });

    if (!isFolder(dirname(path))) throw new Error(`${dirname(path)} is not a folder`);
    // A folder that is refused should not leave a new, empty file behind.
    if (!flags['dry-run'] && isNew) plan();
    const onProgress = (step: string, name: string) => print([`${step} ${printable(name)}`]);
    const {
      adopted,
      applied,
      ignored = [],
    } = flags['dry-run']
      ? plan({ onWarning: reportWarning })
      : run(path, { create: true }, { onProgress, onWarning: reportWarning });
    if (flags['dry-run']) {
      for (const name of adopted) onProgress('would adopt', name);
      for (const name of applied) onProgress('would apply', name);
    }
    for (const { name, reason } of ignored) onProgress('passed over', `${displayName(name)}: ${reason}`);
    if (adopted.length + applied.length === 0) print(['The database is up to date.']);
    return 0;
  },
};
