import { checkProject } from '../../tools/check/check-project.js';
import { driverNameProblem } from '../../tools/check/project-driver.js';
import { type Outcome, reportOf } from '../../tools/check/report.js';
import type { ScanOptions } from '../../tools/project/inferred/scan.js';
import { annotationsOf, formatFindings, formatSummary } from '../check-summary.js';
import { type Command, parseArguments, UsageError } from '../command.js';
import { reportWarning } from '../report-error.js';
import { print, printJson } from '../terminal.js';

const OPTIONS = {
  schema: { type: 'string', multiple: true },
  exclude: { type: 'string', multiple: true },
  driver: { type: 'string' },
  strict: { type: 'boolean' },
  json: { type: 'boolean' },
} as const;

const QUIET_MS = 1000;
const REFRESH_MS = 100;

export const checkCommand: Command = {
  usage: '[files or folders…]',
  summary: "Find the SQL in a project's code, and say which statements would fail",
  options: [
    '--schema source          use this schema instead of looking for one; once for each database',
    '--exclude glob           leave these files out',
    '--driver name            better-sqlite3, node:sqlite, bun:sqlite, libsql, d1 or durable-objects',
    '--strict                 fail on warnings and unchecked statements too',
    '--json                   print the report as JSON',
  ],
  run(args) {
    const { flags, positionals, environment } = parseArguments(args, OPTIONS, [], Number.POSITIVE_INFINITY);
    const problem = driverNameProblem(flags.driver);
    if (problem) throw new UsageError(problem);
    const paths = positionals.length > 0 ? positionals : ['.'];
    const outcome = withProgress((onProgress) => checkProject(paths, { ...environment, ...flags, onProgress }));
    for (const warning of outcome.warnings) reportWarning(warning);
    if (flags.json) printJson(reportOf(outcome));
    else
      print([
        ...formatFindings(outcome),
        ...(process.env.GITHUB_ACTIONS === 'true' ? annotationsOf(outcome, flags.strict === true) : []),
        ...formatSummary(outcome),
      ]);
    const isUnsure =
      outcome.warnings.length > 0 ||
      outcome.verdicts.some(({ status, warnings }) => status !== 'ok' || warnings.length > 0);
    return outcome.verdicts.some(({ status }) => status === 'error') || (flags.strict && isUnsure) ? 1 : 0;
  },
};

function withProgress(work: (onProgress: ScanOptions['onProgress']) => Outcome): Outcome {
  let next = performance.now() + QUIET_MS;
  let shown = '';
  const show = (text: string) => {
    if (shown || text) process.stderr.write(`\r${text.padEnd(shown.length)}${text ? '' : '\r'}`);
    shown = text;
  };
  try {
    return work((what, done, total) => {
      if (!process.stderr.isTTY || performance.now() < next) return;
      next = performance.now() + REFRESH_MS;
      show(`${what} ${done + 1} of ${total}`);
    });
  } finally {
    show('');
  }
}
