import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { type OpenOptions, open } from '../../index.js';
import { type MigrateOptions, type MigrateResult, migrate } from '../../tools/migrate/index.js';
import { isFolder } from '../../tools/project/sql-files.js';
import { type Command, parseArguments } from '../command.js';
import { print, printable } from '../terminal.js';

const OPTIONS = {
  'dry-run': { type: 'boolean' },
  adopt: { type: 'boolean' },
  'adopt-at': { type: 'string' },
} as const;

/** Another process may be in the middle of a long migration. */
const LOCK_WAIT_MS = 10 * 60_000;

export const migrateCommand: Command = {
  usage: '<db> <folder>',
  summary: 'Apply the numbered .sql files that a database has not had',
  options: [
    '--dry-run                list what would be done, and change nothing',
    '--adopt                  take over a database that has tables but no history',
    '--adopt-at name          the same, naming the last migration that it has had',
  ],
  run(args) {
    const { flags, positionals, environment } = parseArguments(args, OPTIONS, ['<db>', '<folder>']);
    const [path, folder] = positionals as [string, string];
    const run = (file: string, access: OpenOptions, options: MigrateOptions): MigrateResult => {
      const db = open(file, { ...environment, ...access, busyTimeoutMs: LOCK_WAIT_MS });
      try {
        return migrate(db, folder, { ...environment, ...options, adopt: flags['adopt-at'] ?? flags.adopt });
      } finally {
        db.close();
      }
    };
    const isNew = !existsSync(path);
    const plan = () => run(isNew ? ':memory:' : path, {}, { dryRun: true });

    if (!isFolder(dirname(path))) throw new Error(`${dirname(path)} is not a folder`);
    // A folder that is refused should not leave a new, empty file behind.
    if (!flags['dry-run'] && isNew) plan();
    const onProgress = (step: string, name: string) => print([`${step} ${printable(name)}`]);
    const { adopted, applied } = flags['dry-run'] ? plan() : run(path, { create: true }, { onProgress });
    if (flags['dry-run']) {
      for (const name of adopted) onProgress('would adopt', name);
      for (const name of applied) onProgress('would apply', name);
    }
    if (adopted.length + applied.length === 0) print(['The database is up to date.']);
    return 0;
  },
};
