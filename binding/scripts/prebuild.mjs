// npm run prebuild [-- linux-arm64]
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import prebuildify from 'prebuildify';
import { ROOT } from './compile.mjs';
import { HOST, targetNamed } from './targets.mjs';

const { platform, arch, strip } = targetNamed(process.argv[2] ?? HOST);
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
    tagLibc: platform === 'linux',
    strip: true,
    stripBin: strip,
    nodeGyp: `"${process.execPath}" "${fileURLToPath(new URL('prebuild-adapter.mjs', import.meta.url))}"`,
    shell: true,
  });
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
