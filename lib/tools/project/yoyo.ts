import { refuse } from './project-error.js';
import type { ProjectFile } from './project-file.js';

/** Keeps the order given, except that a file comes after those that its `-- depends:` lines name. */
export function inOrderOfDependence(files: readonly ProjectFile[]): ProjectFile[] {
  const byId = new Map(files.map((file) => [file.name.replace(/\.sql$/i, ''), file]));
  const ordered = new Set<ProjectFile>();
  for (const file of files) {
    const waiting = [file];
    for (let next = waiting.at(-1); next; next = waiting.at(-1)) {
      const needed = dependenciesOf(next)
        .map((id) => byId.get(id))
        .find((other) => other && !ordered.has(other));
      if (needed && waiting.includes(needed))
        refuse(next, `and ${needed.name} depend on each other: correct their "-- depends:" lines`);
      if (needed) waiting.push(needed);
      else ordered.add(waiting.pop() as ProjectFile);
    }
  }
  return [...ordered];
}

/** `yoyo new` writes one even if it is empty. */
export function hasDependsLine(file: ProjectFile): boolean {
  return dependenciesOf(file).length > 0;
}

/** yoyo reads only the comments at the top. */
function dependenciesOf(file: ProjectFile): string[] {
  const text = file.text();
  const header = text.slice(0, Math.max(text.search(/^[ \t]*(?!--)\S/m), 0));
  return [...header.matchAll(/^[ \t]*--[ \t]*depends[ \t]*:(.*)/gm)].flatMap(([, ids = '']) => ids.split(/\s+/));
}
