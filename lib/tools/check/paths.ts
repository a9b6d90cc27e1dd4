// One verdict for a statement whose text depends on the way through the code.
import type { Place } from '../source/source-file.js';
import { spanAt } from '../source/sql-text.js';
import type { Verdict } from './report.js';
import type { Form } from './statements.js';

export interface FormVerdict extends Verdict {
  form: Form;
  /** Of the fault, in the string that the form is in. */
  offset: number;
  isMalformed: boolean;
}

const keyOf = ({ file, offset }: Place) => `${file.path}:${offset}`;
const piecesIn = ({ form }: FormVerdict) => form.text.spans.map(({ piece }) => keyOf(piece));

/** Of `${alias}.name`, it is the piece that has the name. */
function culpritOf({ form: { text }, offset }: FormVerdict): string {
  const qualifier = /^\w+\./.exec(text.sql.slice(offset))?.[0] ?? '';
  return keyOf(spanAt(text, offset + qualifier.length).piece);
}

/** The pieces of text that are part of some SQL which compiles. */
export function soundPieces(verdicts: readonly FormVerdict[]): Set<string> {
  return new Set(verdicts.filter(({ status }) => status === 'ok').flatMap(piecesIn));
}

/** Conditions may exclude each other in ways that we cannot see, so not every mix of their arms can happen. */
export function combine(place: Place, verdicts: readonly FormVerdict[], soundAnywhere: ReadonlySet<string>): Verdict {
  const sound = soundPieces(verdicts);
  const hasOneCondition = verdicts.length === 2 && !verdicts.some(({ form }) => form.repeats);
  // As `UPDATE t SET WHERE`, with none of its optional assignments.
  const isImpossible = (verdict: FormVerdict) =>
    verdict.isMalformed &&
    verdicts.some(({ isMalformed }) => !isMalformed) &&
    (verdicts.length > 2 || verdict.form.text.approximate || sound.has(culpritOf(verdict)));
  const isSure = (verdict: FormVerdict) => {
    const culprit = culpritOf(verdict);
    if (sound.has(culprit)) return hasOneCondition;
    // A helper that builds filters for several tables has some that only one of them is ever asked for.
    return !soundAnywhere.has(culprit) || verdicts.every((each) => piecesIn(each).includes(culprit));
  };
  const all = verdicts.flatMap((each) => each.warnings);
  const warnings = [...new Map(all.map((each) => [`${each.place.offset} ${each.message}`, each])).values()];
  const failing = verdicts.filter((verdict) => verdict.status !== 'ok' && !isImpossible(verdict));
  const error = failing.find((verdict) => verdict.status === 'error' && isSure(verdict));
  if (error) return { status: 'error', place: error.place, message: error.message, warnings };
  const [doubtful] = failing;
  if (!doubtful) return { status: 'ok', place, message: null, warnings };
  const cause = doubtful.status === 'error' ? 'it fails on a way through the code that may never be taken: ' : '';
  return { status: 'unchecked', place, message: cause + doubtful.message, warnings };
}
