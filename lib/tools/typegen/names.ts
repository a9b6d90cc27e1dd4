// Identifiers made from the names of files, queries and tables. None holds a `$`, which the generated helpers use.

/** Below U+10000, so that the name is an identifier for every target of the compiler. */
const WORD = /(?:(?![\u{10000}-\u{10ffff}])(?=\p{ID_Continue})[\p{L}\p{M}\p{Nd}])+/gu;

/** Words that a module cannot give to a function, names that CommonJS needs, and `then`, which makes it a promise. */
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export exports extends
  false finally for function globalThis if implements import in instanceof interface let module new null package private
  protected public require return static super switch then this throw true try typeof undefined var void while with
  yield`.split(/\s+/),
);

/** `users/by-id` gives `UsersById`. */
export function typeStem(text: string): string {
  if (/^[A-Z][A-Za-z\d]*$/.test(text)) return text;
  return (text.normalize().match(WORD) ?? ['unnamed'])
    .map((word) => word.replace(/^[a-z]/, (first) => first.toUpperCase()))
    .join('')
    .replace(/^\P{ID_Start}/u, '_$&');
}

/** `GetPet` gives `getPet`, `URLOfPet` gives `urlOfPet`, and `delete` gives `deleteQuery`. */
export function functionName(text: string): string {
  const name = typeStem(text).replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (capitals) => capitals.toLowerCase());
  return RESERVED.has(name) ? `${name}Query` : name;
}

/** A name that is taken gets a number. */
export class Namespace {
  readonly #taken = new Set<string>();

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  claim(wanted: string): string {
    let name = wanted;
    for (let number = 2; this.has(name); number++) name = `${wanted}_${number}`;
    this.#taken.add(name);
    return name;
  }
}
