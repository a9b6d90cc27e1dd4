import { defineConfig } from 'vitest/config';

/** The time limits are only guards against hangs. */
const project = (name: string, include: string, minutes: number, exclude: string[] = []) => ({
  extends: true as const,
  test: { name, include: [include], exclude, testTimeout: minutes * 60_000, hookTimeout: minutes * 60_000 },
});

export default defineConfig({
  test: {
    // The tests load the built package as its users do, not a copy transformed by Vite.
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      project('suite', 'test/**/*.test.ts', 5, ['test/packaging/**']),
      project('package', 'test/packaging/tarball.test.ts', 30),
      project('matrix', 'test/packaging/matrix.test.ts', 30),
    ],
  },
});
