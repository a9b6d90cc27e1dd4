// Runs generated scripts on our SQLite and on an unpatched one. Each statement must have the same outcome, and the two
// files the same bytes. docs/internals/upgrading-sqlite.md lists the deliberate differences.
// DIFFERENTIAL_SCRIPTS sets how many scripts to run, and DIFFERENTIAL_SEED the seed of the first.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { tempFolder } from '../../support/files';
import { buildReference, type Mode } from './reference';
import { runScript, type Step } from './script';

const SCRIPT_COUNT = Number(process.env.DIFFERENTIAL_SCRIPTS ?? (process.env.SQLITE_ORIGIN_SANITIZED ? 30 : 150));
const FIRST_SEED = Number(process.env.DIFFERENTIAL_SEED ?? 1);
const REFUSED_WORD = /no such column: "(.*)"/;
/** Each must both run and be refused, or the scripts have stopped testing it. */
const KINDS = [
  ...[/^CREATE TABLE \S+ AS SELECT/, /^CREATE \w* INDEX/, /^CREATE \w* VIEW/, /^CREATE \w* TRIGGER/, /^DROP/],
  ...['DROP COLUMN', 'RENAME COLUMN', 'RENAME TO', 'ADD COLUMN', 'SET NOT NULL', 'ADD +CHECK', 'DROP CONSTRAINT'].map(
    (form) => new RegExp(`^ALTER.* ${form}`),
  ),
  ...[/^INSERT/, /^UPDATE/, /^DELETE/, /^COMMIT/, /^ROLLBACK TO/],
];

function modeFor({ error }: Step, doubleQuotedStrings: boolean): Mode {
  if (doubleQuotedStrings) return 'lenient';
  return REFUSED_WORD.test(error) ? 'strict' : 'lenient if refused';
}

/** We allow a "string" in a stored view or trigger, but not a name that ALTER TABLE has just left with no column. */
function isDeliberate(refusal: string, sql: string, earlier: Step[]): boolean {
  if (/^ALTER.* RENAME TO /.test(sql)) return true;
  if (/^ALTER.* (DROP|RENAME) /.test(sql)) return !/after (drop column|rename)/.test(refusal);
  const word = `"${REFUSED_WORD.exec(refusal)?.[1].replaceAll('"', '""')}"`;
  const mayHaveStoredIt = (step: Step) => !step.error && /^CREATE \w* (VIEW|TRIGGER)|^ALTER.* RENAME/.test(step.sql);
  return !sql.includes(word) || earlier.some((step) => mayHaveStoredIt(step) && step.sql.includes(word.slice(1, -1)));
}

/** SQLite and JavaScript print the same real with different digits. */
const withPlainReals = (rows: string) => rows.replace(/\d+\.\d+(e[+-]\d+)?/g, (real) => String(Number(real)));

function firstDifference(ours: Step[], theirs): string | undefined {
  for (const [index, step] of ours.entries()) {
    const real = theirs[index];
    const earlier = ours.slice(0, index);
    const isSame =
      Boolean(step.error) === Boolean(real.error) &&
      step.inTransaction === real.inTransaction &&
      (step.rows === undefined || withPlainReals(step.rows) === withPlainReals(real.rows)) &&
      (!real.firstRefusal || step.error || isDeliberate(real.firstRefusal, step.sql, earlier));
    if (isSame) continue;
    const script = earlier.map(({ sql, error }) => `${sql};${error && ' -- refused'}`);
    return [...script, `ours: ${JSON.stringify(step)}`, `SQLite's: ${JSON.stringify(real)}`].join('\n');
  }
}

test.skipIf(process.platform === 'win32')(
  'we refuse what SQLite refuses, and write what it writes',
  () => {
    const runReference = buildReference();
    const folder = tempFolder();
    const [ourFile, theirFile] = [join(folder, 'ours.db'), join(folder, 'theirs.db')];
    const differences: string[] = [];
    const untried = new Set(KINDS.flatMap((kind) => [`${kind} ran`, `${kind} was refused`]));
    for (let seed = FIRST_SEED; seed < FIRST_SEED + SCRIPT_COUNT; seed++) {
      const doubleQuotedStrings = seed % 4 === 0;
      const db = open(ourFile, { create: true, doubleQuotedStrings });
      const ours = runScript(db, seed);
      db.close();
      const script = ours.map((step) => ({ sql: step.sql, mode: modeFor(step, doubleQuotedStrings) }));
      const difference =
        firstDifference(ours, runReference(theirFile, script)) ??
        (readFileSync(ourFile).equals(readFileSync(theirFile)) ? undefined : 'the files differ');
      if (difference) differences.push(`seed ${seed}:\n${difference}`);
      for (const { sql, error } of ours) {
        for (const kind of KINDS) if (kind.test(sql)) untried.delete(`${kind} ${error ? 'was refused' : 'ran'}`);
      }
      for (const file of [ourFile, theirFile]) for (const end of ['', '-journal']) rmSync(file + end, { force: true });
    }
    expect(differences.length, differences.slice(0, 3).join('\n\n')).toBe(0);
    if (SCRIPT_COUNT >= 150) expect([...untried]).toEqual([]);
  },
  300_000 + 500 * SCRIPT_COUNT,
);
