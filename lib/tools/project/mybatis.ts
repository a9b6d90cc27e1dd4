// What MyBatis Migrations does to a script before it runs it. Every line stays where it was.
import { bareCode, blank, commentsOf } from './comments.js';

const IS_MYBATIS = /^\s*--\s*\/\//m;
const DELIMITER = /^--\s*(?:\/\/)?\s*@DELIMITER\s+(\S+)/i;
/** Its template for the first migration has this, which SQLite lacks. It concerns only MyBatis's own history. */
const CHANGELOG_KEY = /\bALTER\s+TABLE\s+\$\{changelog\}\s+ADD\s+CONSTRAINT\s+\S+\s+PRIMARY\s+KEY\s*\(\w+\)/gi;

/** `text` is a whole file, with its `-- //` headings. */
export function isMyBatisFile(text: string): boolean {
  return IS_MYBATIS.test(text);
}

/** `${changelog}` is the name of its history table, which is CHANGELOG unless a setting says otherwise. */
export function withChangelogName(sql: string): string {
  return sql.replace(CHANGELOG_KEY, blank).replace(/\$\{changelog\}/g, 'CHANGELOG');
}

/** After `-- @DELIMITER $`, a `$` at the end of a line ends a statement. */
export function withSemicolons(sql: string): string {
  if (!/@DELIMITER/i.test(sql)) return sql;
  const switches = commentsOf(sql).comments.filter(({ text }) => DELIMITER.test(text));
  const parts = switches.map(({ text, start }, index) => {
    const delimiter = DELIMITER.exec(text)?.[1] ?? ';';
    const part = sql.slice(start, switches[index + 1]?.start);
    const code = bareCode(part).split('\n');
    const lines = part.split('\n').map((line, number) => {
      const bare = code[number]?.trimEnd() ?? '';
      if (!bare.endsWith(delimiter)) return line;
      return line.slice(0, bare.length - delimiter.length) + ';'.padEnd(delimiter.length) + line.slice(bare.length);
    });
    return lines.join('\n');
  });
  return sql.slice(0, switches[0]?.start) + parts.join('');
}
