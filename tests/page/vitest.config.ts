import { defineConfig } from "vitest/config";

export default defineConfig({
  assetsInclude: ["**/*.py"], // the editor's example, which the build takes as text
  test: {
    dir: "tests/page",
    environment: "happy-dom",
    setupFiles: ["tests/page/setup.ts"],
    allowOnly: false,
    expect: { requireAssertions: true },
    pool: "threads",
    testTimeout: 120_000, // which only a test that hangs reaches, also on a busy machine
  },
});
