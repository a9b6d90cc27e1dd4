/** Turns each `statement; // value` into an assertion. */
export function withAssertions(code: string): string {
  const checked = code.replace(/^ *(?!const )(\S.*); \/\/ (.*)$/gm, "require('node:assert').deepStrictEqual($1, $2);");
  if (checked === code) throw new Error(`this example shows no value:\n${code}`);
  return checked;
}
