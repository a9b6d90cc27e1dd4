// npm run prebuild                        for this machine, with its own compiler
// npm run prebuild -- all | <target>...   release binaries, with zig. One that is up to date is not built again.
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import prebuildify from 'prebuildify';
import { ROOT } from './compile.mjs';
import { hashSources, keepCurrent, stamp } from './prebuild-stamps.mjs';
import { hostTarget, prebuildPath, targetsNamed } from './targets.mjs';

const ADAPTER = fileURLToPath(new URL('prebuild-adapter.mjs', import.meta.url));

/** @param {import('./targets.mjs').Target} target */
async function prebuild({ name, platform, arch, libc, triple }) {
  // A folder of its own, or prebuildify would carry off the development build.
  const cwd = mkdtempSync(join(ROOT, 'build-staging-'));
  try {
    await promisify(prebuildify)({
      cwd,
      out: ROOT,
      name: 'sqlite-origin',
      platform,
      arch,
      napi: true,
      tagLibc: libc,
      strip: !triple,
      nodeGyp: `"${process.execPath}" "${ADAPTER}" ${triple ? name : 'host'}`,
      shell: true,
    });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

try {
  const names = process.argv.slice(2);
  const targets = names.length > 0 ? names.flatMap(targetsNamed) : [hostTarget()];
  const sources = hashSources();
  const current = keepCurrent(sources);
  for (const target of targets) {
    const path = prebuildPath(target);
    if (target.triple && current.get(path)?.triple === target.triple) continue;
    console.error(`Building prebuilds/${path}`);
    await prebuild(target);
    stamp(target, sources);
  }
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
