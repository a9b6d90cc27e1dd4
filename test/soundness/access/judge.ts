import type { Access } from 'sqlite-origin';
import type { Table } from './schemas';
import type { Row, Run } from './world';

const byTag = (rows: Row[]) => new Map(rows.map((row) => [row.tag, row]));

/** The name that `access` gives a table's rowid. */
export function rowidOf({ ddl, name }: Table): string {
  if (/a INTEGER|rtree/.test(ddl)) return 'a';
  return ddl.includes(`${name} USING fts4`) ? 'docid' : 'rowid';
}

/** What a run changed or called that `access` does not list. */
export function unlisted({ before, after, called }: Run, { writes, functions }: Access, tables: Table[]): string[] {
  const faults = [...called].filter((name) => !functions.includes(name)).map((name) => `called ${name}`);
  for (const name of Object.keys(before)) {
    if (before[name] === after[name]) continue;
    const table = tables.find((each) => each.name === name);
    const expect = (action: string, column?: string) => {
      const lists = (write) =>
        write.table === name && write.action === action && (!column || write.columns.includes(column));
      if (!writes.some(lists)) faults.push(`${action} ${name} ${column ?? ''}`);
    };
    const old = byTag(before[name]);
    for (const row of after[name]) {
      const was = old.get(row.tag);
      old.delete(row.tag);
      if (!was) expect('insert');
      for (const column of Object.keys(was ?? {})) {
        if (was[column] !== row[column]) expect('update', column === 'rowid' ? rowidOf(table) : column);
      }
    }
    if (old.size) expect('delete');
  }
  return faults;
}

/**
 * How two runs on different data differ in what they returned, raised or wrote. A cell agrees if both runs leave the
 * same in it, or if both leave it alone. The undeclared rowid that a new row is given is only its place in the table.
 */
export function difference(first: Run, second: Run): string | undefined {
  if (first.result !== second.result) return `${first.result} became ${second.result}`;
  for (const name of Object.keys(first.before)) {
    const [one, other] = [first, second].map(({ before, after }) => {
      const old = byTag(before[name]);
      const added = after[name].filter(({ tag }) => !old.has(tag)).map((row) => JSON.stringify({ ...row, rowid: 0 }));
      return { old, now: byTag(after[name]), added: added.sort().join() };
    });
    if (one.added !== other.added) return `${name} gained ${one.added}, and then ${other.added}`;
    for (const [tag, was] of one.old) {
      const otherWas = other.old.get(tag);
      if (!otherWas) continue;
      const [now, otherNow] = [one.now.get(tag), other.now.get(tag)];
      if (!now !== !otherNow) return `row ${tag} of ${name} was deleted once only`;
      for (const column of Object.keys(now ?? {})) {
        const isLeftAlone = now[column] === was[column] && otherNow[column] === otherWas[column];
        if (now[column] !== otherNow[column] && !isLeftAlone) return `row ${tag} of ${name} differs in ${column}`;
      }
    }
  }
  return undefined;
}
