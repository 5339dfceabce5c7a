import { defineConfig } from 'vitest/config';

// Many tests start whole processes. One file runs at a time, so that live sound has the processor it needs.
export default defineConfig({
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, isolate: false, fileParallelism: false },
});
