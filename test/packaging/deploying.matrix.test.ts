// The recipes of docs/guides/deploying.md that need a large tool. Each runs what it made away from the project's node_modules.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { fetchTools } from '../../binding/scripts/tools.mjs';
import { fetched, OFFLINE, program, releaseTarball } from './runtimes';
import { APP, attempt, installed, newProject, run } from './support';

const PREBUILDS = 'node_modules/sqlite-origin/prebuilds';
let tarball: string;

beforeAll(() => {
  tarball = releaseTarball('linux-x64-musl', 'linux-arm64');
});

function projectWith(app: string): string {
  const project = installed(tarball);
  writeFileSync(join(project, 'app.mjs'), app);
  return project;
}

test('@vercel/nft traces every binary, and no sources or docs', async () => {
  const { nodeFileTrace } = createRequire(import.meta.url)(fetched('@vercel/nft', '1.11.5'));
  const [project, deployed] = [projectWith(APP), newProject()];
  const { fileList } = await nodeFileTrace([join(project, 'app.mjs')], { base: project });
  const binaries = readdirSync(join(project, PREBUILDS), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.node'))
    .map((path) => `${PREBUILDS}/${path}`);
  expect(binaries).toContain(`${PREBUILDS}/linux-arm64/sqlite-origin.glibc.node`);
  expect([...fileList].filter((path) => /\.(node|cpp|md)$/.test(path)).sort()).toEqual(binaries.sort());
  for (const path of fileList) cpSync(join(project, path), join(deployed, path));
  expect(run(deployed, ['node', 'app.mjs'])).toBe('real');
});

describe('bun build --compile', () => {
  function compiled(app: string): string {
    const [project, deployed] = [projectWith(app), newProject()];
    run(project, [program('bun'), 'build', '--compile', 'app.mjs', '--outfile', join(deployed, 'app')], OFFLINE);
    renameSync(join(project, PREBUILDS), join(deployed, 'set-aside'));
    rmSync(project, { recursive: true });
    return deployed;
  }

  test('makes one file with the binary inside', () => {
    const deployed =
      compiled(`import binary from './${PREBUILDS}/linux-x64/sqlite-origin.glibc.node' with { type: 'file' };
      process.env.SQLITE_ORIGIN_BINARY = binary;
      const { fromSchema } = await import('sqlite-origin');
      console.log(fromSchema('').describe('SELECT 1.5').columns[0].types[0]);`);
    expect(run(deployed, ['./app'], OFFLINE)).toBe('real');
  });

  test('finds a copy of prebuilds beside the program, and says that it is bundled if there is none', () => {
    const deployed = compiled(APP);
    expect(attempt(deployed, ['./app'], OFFLINE).stderr).toMatch(/^error: sqlite-origin has been bundled/m);
    renameSync(join(deployed, 'set-aside'), join(deployed, 'prebuilds'));
    expect(run('/', [join(deployed, 'app')], OFFLINE)).toBe('real');
  });
});

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return port;
}

describe.each(['--turbopack', '--webpack'])('a standalone Next.js app, built with %s', (bundler) => {
  function build(config: object) {
    const project = installed(tarball);
    const tools = fetchTools('next', { next: '16.5.2', react: '19.3.1', 'react-dom': '19.3.1' });
    // A copy, since tracing does not follow a link out of the project.
    run(project, ['cp', '-a', join(tools, 'node_modules'), '.']);
    writeFileSync(
      join(project, 'next.config.mjs'),
      `export default ${JSON.stringify({ output: 'standalone', ...config })};`,
    );
    mkdirSync(join(project, 'app'));
    writeFileSync(
      join(project, 'app/route.js'),
      `import { fromSchema } from 'sqlite-origin';
      export const dynamic = 'force-dynamic';
      export const GET = () => Response.json(fromSchema('').describe('SELECT 1.5').columns[0].types);`,
    );
    const env = { ...OFFLINE, NEXT_IGNORE_INCORRECT_LOCKFILE: '1' };
    return { project, ...attempt(project, ['node', 'node_modules/next/dist/bin/next', 'build', bundler], env) };
  }

  test('serves a request, with serverExternalPackages', async () => {
    const { project, status, stderr } = build({ serverExternalPackages: ['sqlite-origin'] });
    expect(status, stderr).toBe(0);
    const deployed = join(newProject(), 'standalone');
    renameSync(join(project, '.next/standalone'), deployed);
    rmSync(project, { recursive: true });
    const port = await freePort();
    const env = { ...OFFLINE, HOSTNAME: '127.0.0.1', PORT: String(port) };
    const server = spawn(process.execPath, ['server.js'], {
      cwd: deployed,
      env,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    onTestFinished(() => void server.kill());
    const response = await vi.waitFor(() => fetch(`http://127.0.0.1:${port}/`), { timeout: 120_000, interval: 500 });
    expect(await response.text()).toBe('["real"]');
  });

  test('fails to build without it, and the error names the setting', () => {
    const { status, stderr } = build({});
    expect(stderr).toMatch(/sqlite-origin has been bundled.*\n.*serverExternalPackages/);
    expect(status).toBe(1);
  });
});
