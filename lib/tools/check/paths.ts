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

/** Conditions may exclude each other in ways that we cannot see, so not every mix of their arms can happen. */
export function combine(place: Place, verdicts: readonly FormVerdict[]): Verdict {
  const sound = verdicts.filter(({ status }) => status === 'ok');
  const isSoundElsewhere = ({ form, offset }: FormVerdict) => {
    const { piece } = spanAt(form.text, offset);
    return sound.some((other) =>
      other.form.text.spans.some((span) => span.piece.file === piece.file && span.piece.offset === piece.offset),
    );
  };
  const hasOneCondition = verdicts.length === 2 && !verdicts.some(({ form }) => form.repeats);
  // As `UPDATE t SET WHERE`, with none of its optional assignments.
  const isImpossible = (verdict: FormVerdict) =>
    verdict.isMalformed &&
    verdicts.some(({ isMalformed }) => !isMalformed) &&
    (verdicts.length > 2 || verdict.form.text.approximate || isSoundElsewhere(verdict));
  const failing = verdicts.filter((verdict) => verdict.status !== 'ok' && !isImpossible(verdict));
  const warnings = [
    ...new Map(
      verdicts.flatMap((each) => each.warnings).map((each) => [`${each.place.offset} ${each.message}`, each]),
    ).values(),
  ];
  const error = failing.find(
    (verdict) => verdict.status === 'error' && (hasOneCondition || !isSoundElsewhere(verdict)),
  );
  if (error) return { status: 'error', place: error.place, message: error.message, warnings };
  const [doubtful] = failing;
  if (!doubtful) return { status: 'ok', place, message: null, warnings };
  const message =
    doubtful.status === 'error'
      ? `it fails on a way through the code that may never be taken: ${doubtful.message}`
      : doubtful.message;
  return { status: 'unchecked', place, message, warnings };
}
