import { bareCode, findInCode } from './comments.js';
import { refuseAt } from './project-error.js';
import type { ProjectFile } from './project-file.js';

/** Flyway, MyBatis and goose write `${name}`. tern and Play use two or three braces. */
const PLACEHOLDER = /\$\{[^{}\n]{1,100}\}|\{\{[^\n]{1,100}?\}\}+/;
const FLYWAY_PLACEHOLDER = /\$\{[^{}\n]{1,100}\}/;

/** Refuses a placeholder that stands for SQL or a name. Returns a warning for one that Flyway would fill in a string. */
export function checkPlaceholders(file: ProjectFile, sql: string, isFlyway: boolean): string[] {
  if (!PLACEHOLDER.test(sql)) return [];
  const mayBeQuoted = isFlyway && FLYWAY_PLACEHOLDER.test(sql);
  const inName = mayBeQuoted ? bareCode(sql, "'").search(FLYWAY_PLACEHOLDER) : -1;
  const offset = inName >= 0 ? inName : findInCode(sql, PLACEHOLDER);
  if (offset >= 0) {
    const found = PLACEHOLDER.exec(sql.slice(offset))?.[0];
    const tool = isFlyway ? 'Flyway' : 'a tool such as Flyway, MyBatis or tern';
    const remedy = 'Put its value in its place, or use a database that the tool has built';
    refuseAt(file, sql, offset, `${found} is a placeholder, which ${tool} fills in from its settings. ${remedy}`);
  }
  const [inString] = (mayBeQuoted && FLYWAY_PLACEHOLDER.exec(bareCode(sql, ''))) || [];
  return inString
    ? [`${file.label}: a string holds ${inString}, a Flyway placeholder. It is left as it is written`]
    : [];
}
