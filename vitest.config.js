import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{src,notebooks,docs,bench}/**/*.test.ts"],
    setupFiles: ["vitest.setup.js"],
    // No test is timed. These only end one that hangs, and leave room for a slow machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
