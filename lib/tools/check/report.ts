import { type Position, positionOf } from '../project/file-errors.js';
import type { Place, SourceFile } from '../source/source-file.js';
import type { CheckedStatement, CheckReport } from './types.js';

export interface Remark {
  place: Place;
  message: string;
}

export interface Verdict {
  status: CheckedStatement['status'];
  place: Place;
  message: string | null;
  warnings: readonly Remark[];
}

/** What the report is made from, with the places that the command needs to show each finding. */
export interface Outcome {
  schemas: CheckReport['schemas'];
  verdicts: readonly Verdict[];
  /** About the schemas. */
  warnings: readonly string[];
}

export function reportOf({ schemas, verdicts }: Outcome): CheckReport {
  const { freeze } = Object;
  const locate = locator();
  const statements = verdicts.map(({ place, status, message, warnings }) =>
    freeze({
      file: place.file.path,
      ...locate(place),
      status,
      message,
      warnings: freeze(warnings.map((each) => each.message)),
    }),
  );
  const frozen = schemas.map(({ files, tables }) => freeze({ files: freeze(files), tables: freeze(tables) }));
  return freeze({ schemas: freeze(frozen), statements: freeze(statements) });
}

/** Places come in order, so each count of lines goes on from the last. */
export function locator(): (place: Place) => Position {
  let last: { file?: SourceFile; start: number; line: number } = { start: 0, line: 1 };
  return ({ file, offset }) => {
    const from = file === last.file && offset >= last.start ? last : { start: 0, line: 1 };
    const { line, column } = positionOf(file.text.slice(from.start, offset), offset - from.start);
    last = { file, start: offset > 0 ? file.text.lastIndexOf('\n', offset - 1) + 1 : 0, line: from.line + line - 1 };
    return { line: last.line, column };
  };
}
