import { defineConfig } from 'vitest/config';

/** The time limits are only guards against hangs. */
const project = (name: string, include: string, minutes: number, options = {}) => ({
  extends: true as const,
  test: { name, include: [include], testTimeout: minutes * 60_000, hookTimeout: minutes * 60_000, ...options },
});

const MATRIX = 'test/packaging/*.matrix.test.ts';
/** Packing the checkout rewrites its dist/ and prebuilds/. */
const ONE_AT_A_TIME = { fileParallelism: false };

export default defineConfig({
  test: {
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    // The tests load the built package as its users do, not a copy transformed by Vite.
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      project('suite', 'test/**/*.test.ts', 5, { exclude: ['test/packaging/**'] }),
      project('package', 'test/packaging/*.test.ts', 30, { exclude: [MATRIX], ...ONE_AT_A_TIME }),
      project('matrix', MATRIX, 90, ONE_AT_A_TIME),
    ],
  },
});
