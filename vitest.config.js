import { defineConfig } from "vitest/config";

const ALL = ["test/**/*.test.{js,ts}"];
/** `vi.mock` reaches only modules that are loaded anew, so the files that call it get a process each. */
const WITH_MOCKS = ["test/cache*.test.js"];

export default defineConfig({
  test: {
    tags: [{ name: "e2e", description: "Needs the build, the network or a browser. `test:quick` leaves it out." }],
    // Pinned files are written only with --update, so a missing one fails everywhere.
    update: "none",
    unstubEnvs: true,
    testTimeout: 120_000,
    hookTimeout: 300_000,
    globalSetup: "test/support/own-cache.js",
    projects: [
      // Loading src/ and the parser costs more than most files' tests do, so each worker loads them once.
      { extends: true, test: { name: "shared", include: ALL, exclude: WITH_MOCKS, isolate: false } },
      { extends: true, test: { name: "isolated", include: WITH_MOCKS } },
    ],
  },
});
