import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { checkSchema } from './agreement.mjs';
import { copyOf, here, musicStore, newPath } from './files.mjs';
import { joinQuery } from './headline.mjs';
import { takeTurns } from './measure.mjs';
import { open } from './origin.mjs';
import { Scraper } from './scraper.cjs';

/** Both packages as npm installs them, since finding one by its name is part of what a user waits for. */
function newProject() {
  const project = newPath();
  const copy = (from, to) => cpSync(here(from), join(project, to), { recursive: true });
  for (const name of ['cold-start.cjs', 'scraper.cjs']) copy(name, name);
  for (const name of ['package.json', 'dist']) copy(`../${name}`, `node_modules/sqlite-origin/${name}`);
  const binary = `${process.platform}-${process.arch}/sqlite-origin${process.platform === 'linux' ? '.glibc' : ''}.node`;
  copy('../build/Release/sqlite_origin.node', `node_modules/sqlite-origin/prebuilds/${binary}`);
  const theirs = ['package.json', 'lib', 'build/Release/better_sqlite3.node'].map((name) => `better-sqlite3/${name}`);
  for (const name of [...theirs, 'bindings', 'file-uri-to-path']) copy(`node_modules/${name}`, `node_modules/${name}`);
  return project;
}

export function measureColdStart(thousandTables) {
  const script = join(newProject(), 'cold-start.cjs');
  const run = (...args) => Number(execFileSync(process.execPath, [script, ...args], { encoding: 'utf8' }));
  const store = musicStore('WAL');
  checkSchema(open(copyOf(thousandTables)), new Scraper(copyOf(thousandTables)));
  return {
    firstAnswer: takeTurns(['ours', 'theirs', 'bare'], 61, (name) => run(name, store, joinQuery(0))),
    schema: takeTurns(['ours', 'theirs'], 21, (name) => run(name, thousandTables)),
  };
}
