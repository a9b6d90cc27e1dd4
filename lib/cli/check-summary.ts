// What `check` prints.
import { posix, relative, sep } from 'node:path';
import { locator, type Outcome, type Remark } from '../tools/check/report.js';
import { append } from '../tools/source/source-file.js';
import { inFlags } from './flag-wording.js';
import { excerpt } from './report-error.js';
import { paint, printable } from './terminal.js';

type Finding = Remark & { kind: 'error' | 'warning' | 'unchecked' };

const STYLES = { error: 'red', warning: 'yellow', unchecked: 'dim' } as const;
const MOST_SOURCES = 4;

const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;

/** Errors come last, where they are seen. */
function findingsOf({ verdicts }: Outcome): Finding[] {
  const all = verdicts.flatMap(({ status, place, message, warnings }): Finding[] => [
    ...(status === 'ok' ? [] : [{ kind: status, place, message: message ?? '' }]),
    ...warnings.map((warning) => ({ ...warning, kind: 'warning' as const })),
  ]);
  return ['unchecked', 'warning', 'error'].flatMap((kind) => all.filter((finding) => finding.kind === kind));
}

export function formatFindings(outcome: Outcome): string[] {
  const locate = locator();
  return findingsOf(outcome).flatMap(({ kind, place, message }, index, all) => {
    const { line, column } = locate(place);
    const heading = `${printable(place.file.path)}:${line}:${column}: ${paint(STYLES[kind], `${kind}:`)} ${printable(inFlags(message))}`;
    // A run of statements that are unchecked for one reason, as in a file for Postgres, is only listed.
    const isLike = (other: Finding | undefined) => kind === 'unchecked' && other?.message === message;
    if (isLike(all[index + 1])) return [heading];
    return place.file.text ? [heading, ...excerpt(place.file.text, place.offset, process.stdout), ''] : [heading, ''];
  });
}

/** https://docs.github.com/en/actions/reference/workflow-commands-for-github-actions */
export function annotationsOf(outcome: Outcome, isStrict: boolean): string[] {
  const locate = locator();
  return findingsOf(outcome).flatMap(({ kind, place, message }) => {
    if (kind === 'unchecked' && !isStrict) return [];
    const { line, column } = locate(place);
    const inRepository = relative(process.env.GITHUB_WORKSPACE ?? '', place.file.path).replaceAll(sep, '/');
    const file = (inRepository.startsWith('../') ? place.file.path : inRepository).replace(
      /[%\r\n:,]/g,
      encodeURIComponent,
    );
    const level = kind === 'error' ? 'error' : 'warning';
    return `::${level} file=${file},line=${line},col=${column}::${inFlags(message).replace(/[%\r\n]/g, encodeURIComponent)}`;
  });
}

export function formatSummary({ schemas, verdicts }: Outcome): string[] {
  const lines = schemas.map(({ files, tables }) =>
    printable(`Schema: ${count(tables.length, 'table')}, from ${sourcesOf(files)}`),
  );
  if (verdicts.length === 0) return [...lines, 'Found no SQL that queries or writes rows.'];
  const having = (status: string) => verdicts.filter((verdict) => verdict.status === status).length;
  const warnings = verdicts.reduce((sum, verdict) => sum + verdict.warnings.length, 0);
  const checked = `Checked ${verdicts.length - having('unchecked')} of ${count(verdicts.length, 'statement')}`;
  return [
    ...lines,
    `${checked}: ${count(having('error'), 'error')}, ${count(warnings, 'warning')}, ${having('unchecked')} unchecked.`,
  ];
}

/** Many files are told by their folders. */
function sourcesOf(files: readonly string[]): string {
  if (files.length <= MOST_SOURCES) return files.join(', ');
  const folders = new Map<string, string[]>();
  for (const file of files) append(folders, posix.dirname(file).replace(/\/\d[^/]*$/, ''), file);
  return [...folders]
    .map(([folder, inside]) => (inside.length > 2 ? `${folder}/ (${inside.length} files)` : inside.join(', ')))
    .join(', ');
}
