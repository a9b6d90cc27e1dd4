import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // The tests load the built package as its users do, not a copy transformed by Vite.
    server: { deps: { external: [/\/dist\//] } },
    // Only a guard against hangs: the sanitizer build is several times slower.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
