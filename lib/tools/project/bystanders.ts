// Files that lie among the migrations, but that their tool would not run on SQLite.
import type { ProjectFile } from './project-file.js';
import { numberOf } from './sql-files.js';

const OTHER_DATABASE = /(?<=^|[._-])(postgres|postgresql|pgsql|pg|mysql|mariadb|mssql|oracle|cockroach)(?=[._-])/;
const UP_MARKER = /^--\s*(migrate:|\+(goose|migrate|micrate))\s*up\b/im;

/** Each with the reason. */
export function findBystanders(files: readonly ProjectFile[], applied: ReadonlySet<string>): Map<ProjectFile, string> {
  const byName = new Map(files.map((file) => [file.name.toLowerCase(), file]));
  const bystanders = new Map<ProjectFile, string>();
  // If a history has applied 1_mysql.sql, the word is only part of a description, and such files go on running.
  const twins = [...byName].flatMap(([name, file]) => {
    const twin = ['sqlite', 'sqlite3'].map((word) => byName.get(name.replace(OTHER_DATABASE, word))).find(Boolean);
    return twin && twin !== file ? [{ file, twin }] : [];
  });
  if (!twins.some(({ file }) => applied.has(file.name))) {
    for (const { file, twin } of twins) bystanders.set(file, `${twin.name} is the one for SQLite`);
  }

  const numbered = files.filter(({ name }) => numberOf(name));
  const unnumbered = files.filter(({ name }) => !numberOf(name));
  if (unnumbered.length > 0 && numbered.length > 0 && numbered.every(isMarkedAsUp)) {
    for (const file of unnumbered.filter((each) => !isMarkedAsUp(each)))
      bystanders.set(file, 'it has no number, and is not marked as an up-migration like the others');
  }
  return bystanders;
}

function isMarkedAsUp(file: ProjectFile): boolean {
  return /\.up\.sql$/i.test(file.name) || UP_MARKER.test(file.text());
}
