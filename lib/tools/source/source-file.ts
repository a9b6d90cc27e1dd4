export interface SourceFile {
  /** What messages call it. */
  path: string;
  /** Its lines end in `\n`, as JavaScript itself reads them in a template. */
  text: string;
}

export interface Place {
  file: SourceFile;
  offset: number;
}

export function isSourcePath(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx|vue|svelte|astro)$/i.test(path);
}

/** Build output that is checked in: it has a bundler's helpers, or is mostly code in very long lines. */
export function isBundle(text: string): boolean {
  if (text.length < 10_000) return false;
  if (/^var __(toESM|toCommonJS|commonJS) =|^\/\*+\/ .*__webpack_require__/m.test(text)) return true;
  const long = text
    .split('\n')
    .filter((line) => line.length > 500 && /[;}](let|var|const|function|return) /.test(line));
  return long.reduce((sum, { length }) => sum + length, 0) * 4 > text.length;
}

export function sourceFile(path: string, text: string): SourceFile {
  return { path, text: text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n') };
}

const IMPORTED = /(?:\b(?:from|import)\s*|\b(?:require|import)\s*\(\s*)['"]([^'"\n]+)['"]/g;
const imports = new WeakMap<SourceFile, readonly string[]>();

/** Told from its text, so that it need not be parsed. */
export function importsOf(file: SourceFile): readonly string[] {
  if (!imports.has(file))
    imports.set(
      file,
      Array.from(file.text.matchAll(IMPORTED), ([, specifier = '']) => specifier),
    );
  return imports.get(file) ?? [];
}

/** As the TypeScript compiler reads it, since each literal must be the same to both: UTF-8, or UTF-16 with a mark. */
export function decodeSource(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  if (mark !== 'fffe' && mark !== 'feff') return bytes.toString();
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : 'utf-16be').decode(bytes);
}

/** The one whose path has the most leading folders in common with `path`. Of equals, the first. */
export function nearest<Item>(path: string, items: Iterable<Item>, pathOf: (item: Item) => string): Item | undefined {
  const folders = path.split('/');
  let best: { item: Item; shared: number } | undefined;
  for (const item of items) {
    const differs = pathOf(item)
      .split('/')
      .findIndex((folder, index) => folder !== folders[index]);
    const shared = differs < 0 ? folders.length : differs;
    if (!best || shared > best.shared) best = { item, shared };
  }
  return best?.item;
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
