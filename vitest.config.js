import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{js,ts}"],
    tags: [
      { name: "e2e", description: "Needs the build, the network or a browser. `test:quick` leaves it out." },
      { name: "slow", description: "Takes seconds. `test:quick` leaves it out." },
    ],
    // Pinned files are written only with --update, so a missing one fails everywhere.
    update: "none",
    unstubEnvs: true,
    testTimeout: 120_000,
    hookTimeout: 300_000,
    globalSetup: "test/support/own-cache.js",
    // Loading src/ and the parser costs more than most files' tests do, so each worker loads them once.
    isolate: false,
    // Node loads the files itself. Vitest's module runner is slow to start, and turns every imported name into a getter.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    execArgv: ["--import", new URL("test/support/load-typescript.js", import.meta.url).href],
  },
});
