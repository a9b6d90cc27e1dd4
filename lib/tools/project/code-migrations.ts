import { readFileSync } from 'node:fs';
import { accessing } from './file-errors.js';
import { refuse } from './project-error.js';
import type { ProjectFile } from './project-file.js';
import { numberOf } from './sql-files.js';

const CODE_MIGRATION = /^V?\d.*(?<![._]test|\.d)\.(go|py|rb|[cm]?[jt]s|java|kt|rs|php|exs)$/;
/** Postgrator's `1.undo.js`, and `1_a.down.go`. */
const UNDOING = /^\d[^.]*\.undo\.|\.down\.\w+$/;
const DDL = /\b(CREATE|ALTER|DROP)\s+(UNIQUE\s+|VIRTUAL\s+)?(TABLE|INDEX|VIEW|TRIGGER)\b/i;
/** Such as `knex.schema.dropTable(…)` or `op.add_column(…)`. */
const DDL_CALL = /\b(create|alter|drop|rename|add|remove)_?(table|column|index|view)\w*\s*\(/i;

/**
 * goose, yoyo and others also run numbered programs, which this package cannot. Refuses one that has DDL, unless a
 * history has been `applied` without it, and returns a warning for the rest.
 */
export function checkCodeMigrations(
  entries: readonly { name: string; label: string; path: string }[],
  sqlFiles: readonly ProjectFile[],
  applied: ReadonlySet<string>,
): string[] {
  const byNumber = new Map(sqlFiles.map(({ name }) => [numberOf(name), name]));
  const programs = entries.filter(({ name }) => CODE_MIGRATION.test(name) && !UNDOING.test(name));
  return programs.flatMap((program) => {
    // One with the number of a .sql file is that file's hook or wrapper.
    const twin = byNumber.get(numberOf(program.name));
    if (twin && applied.has(twin)) return [];
    const text = accessing(program.path, () => readFileSync(program.path, 'latin1'));
    if (!twin && applied.size === 0 && DDL.test(text)) {
      const remedy = 'Use a database that its own tool has built, or put its SQL in a .sql file of the same number';
      refuse(program, `changes the schema, but is a program, which cannot be run here. ${remedy}`);
    }
    const warning = `${program.label} is not run, as it is not SQL`;
    if (DDL.test(text) || DDL_CALL.test(text))
      return `${warning}. It seems to change tables, so the schema may be wrong without it`;
    return twin ? [] : warning;
  });
}
