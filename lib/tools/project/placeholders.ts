import { bareCode, commentsOf, findInCode } from './comments.js';
import { refuseAt } from './project-error.js';
import type { ProjectFile } from './project-file.js';

/** Flyway, MyBatis and goose write `${name}`. tern and Play use two or three braces. */
const PLACEHOLDER = /\$\{[^{}\n]{1,100}\}|\{\{[^\n]{1,100}?\}\}+/;
const DOLLAR_PLACEHOLDER = /\$\{[^{}\n]{1,100}\}/;
/** `$NAME`, `${NAME:-default}`, and the two ways to write a plain dollar. */
const GOOSE_VARIABLE = /\$(\{[^}\n]{0,100}\}?|[A-Za-z_]\w*|\$)|\\\$/;
const GOOSE_SWITCH = /^--\s*\+goose\s+ENVSUB\s+(ON|OFF)\b/i;

/**
 * Refuses a placeholder that stands for SQL or a name. Returns a warning for one in a string, if the file's tool is
 * known to fill those in.
 */
export function checkPlaceholders(file: ProjectFile, sql: string, knownTool: 'Flyway' | 'MyBatis' | null): string[] {
  const variable = findGooseVariable(sql);
  const tool = variable ? 'goose' : knownTool;
  const pattern = variable ? GOOSE_VARIABLE : DOLLAR_PLACEHOLDER;
  if (!variable && !PLACEHOLDER.test(sql)) return [];
  const inName = tool ? bareCode(sql, "'").search(pattern) : -1;
  const offset = inName >= 0 ? inName : findInCode(sql, PLACEHOLDER);
  if (offset >= 0) {
    const found = (inName >= 0 ? pattern : PLACEHOLDER).exec(sql.slice(offset))?.[0];
    const filler = tool ?? 'a tool such as Flyway, MyBatis or tern';
    const remedy = 'Put its value in its place, or use a database that the tool has built';
    refuseAt(file, sql, offset, `${found} is a placeholder, which ${filler} fills in from its settings. ${remedy}`);
  }
  const inString = variable?.text ?? (tool && pattern.exec(bareCode(sql, ''))?.[0]);
  return inString
    ? [`${file.label}: a string holds ${inString}, a ${tool} placeholder. It is left as it is written`]
    : [];
}

/** The first thing that goose would replace, between `-- +goose ENVSUB ON` and `OFF`. */
export function findGooseVariable(sql: string): { text: string; offset: number } | undefined {
  if (!/ENVSUB/i.test(sql)) return undefined;
  const switches = commentsOf(sql).comments.filter(({ text }) => GOOSE_SWITCH.test(text));
  for (const [index, { text, end }] of switches.entries()) {
    if (GOOSE_SWITCH.exec(text)?.[1]?.toUpperCase() !== 'ON') continue;
    const match = GOOSE_VARIABLE.exec(bareCode(sql.slice(end, switches[index + 1]?.start), ''));
    if (match) return { text: match[0], offset: end + match.index };
  }
  return undefined;
}
