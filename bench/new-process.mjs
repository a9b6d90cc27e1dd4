import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Runs the body of an async function, and returns its result. */
export function inNewProcess(body) {
  const input = `(async () => { ${body} })().then((result) => console.log(JSON.stringify(result)))`;
  const cwd = fileURLToPath(new URL('.', import.meta.url));
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc'], { cwd, input, encoding: 'utf8' }));
}
