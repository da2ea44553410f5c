import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^poisk$/, replacement: source("harness/index.ts") },
      { find: /^poisk\/solver$/, replacement: source("harness/solver/index.ts") },
    ],
  },
  test: {
    include: ["tests/**/*.test.ts"],
    globalSetup: ["tests/support/build.ts"],
    setupFiles: ["tests/support/setup.ts"],
    // Compiled problems in a contest's temporary folder are Node's to load.
    server: { deps: { external: [/\/poisk-\w{6}\/f\w{6}\//] } },
    // Many tests wait on other processes.
    maxWorkers: 3,
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
