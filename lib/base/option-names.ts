// Not a literal, for which V8 would load Unicode's tables as soon as the package is required.
const PUNCTUATION = '[^\\p{L}\\p{N}]';

const folded = (name: string) => name.toLowerCase().replace(new RegExp(PUNCTUATION, 'gu'), '');

/**
 * Refuses a key that is a known option but for its case or punctuation, such as `dry_run` for `dryRun`. Any other
 * unknown key is ignored, so that one object can hold the options of several calls.
 */
export function checkOptionNames(options: object, known: readonly string[]): void {
  for (const key in options) {
    if (known.includes(key)) continue;
    const meant = known.find((name) => folded(name) === folded(key));
    if (meant) throw new TypeError(`unknown option ${JSON.stringify(key)}: did you mean "${meant}"?`);
  }
}
