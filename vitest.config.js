import { defineConfig } from 'vitest/config';

// Many tests start whole processes, and none of them measures time.
export default defineConfig({ test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, isolate: false } });
