// A statement with an unknown part is never known to be right, but the rest of it can still be wrong.
import type { SqliteError } from '../../index.js';
import { GAP } from '../source/sql-text.js';
import { NO_COLUMN, NO_TABLE } from './messages.js';
import type { Form } from './statements.js';

export interface Gapped {
  /** With something harmless in each gap. Nothing has moved. */
  sql: string;
  reason: string;
  /** Whether it would be an error whatever the gaps hold. */
  isSure(error: SqliteError): boolean;
}

export function builtAtRunTime(code: string): string {
  const short = code.replace(/\s+/g, ' ').replace(/^(.{50}).{4,}/u, '$1…');
  return `it is built at run time, from ${short}. Write it out, or build it from constants`;
}

export function withGapsFilled({ sql, text, start }: Form): Gapped | undefined {
  const gaps = text.gaps.filter(({ at }) => at >= start && at < start + sql.length);
  const [first] = gaps;
  if (!first) return undefined;
  const filled = sql.replaceAll(GAP, (_, offset: number) => {
    const before = sql.slice(0, offset);
    const isAssignment = /\bSET\s+$/i.test(before) || /\bSET\b(?!.*\bWHERE\b).*,\s*$/is.test(before);
    return (
      isAssignment ? 'rowid=NULL' : /(\b(WHERE|AND|OR|NOT|BY|SELECT)\s|[(,])\s*$/i.test(before) ? 'NULL' : ''
    ).padEnd(GAP.length);
  });
  const head = sql.slice(0, first.at - start);
  const isPartOfName = new RegExp(`[\\w."\`[]${GAP}|${GAP}[\\w."\`\\]]|\\b(FROM|JOIN|INTO|UPDATE)\\s+${GAP}`, 'i').test(
    sql,
  );
  return {
    sql: filled,
    reason: builtAtRunTime(first.code),
    isSure({ message, offset }) {
      if (
        isPartOfName ||
        offset === null ||
        /^\s*(WITH\b|$)/i.test(head) ||
        gaps.some(({ at }) => at === start + offset)
      )
        return false;
      // Before WHERE or SET, a gap could bring in a table or an alias.
      const isPastTables =
        /\b(WHERE|SET|ORDER\s+BY)\b(?!.*\bSELECT\b)/is.test(head) && !/\bFROM\b/i.test(sql.slice(head.length));
      return NO_TABLE.test(message) || (NO_COLUMN.test(message) && isPastTables && !message.includes('rowid'));
    },
  };
}
