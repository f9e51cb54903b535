// Joins the compiled command and its libraries into one script. Loading them file by file takes longer than a cached check.
import { rmSync } from "node:fs";
import { build } from "esbuild";
import { bundleScript } from "./bundle-script.js";

// As deep in the package as dist/cli, since the code finds package.json by a relative path.
const outdir = "dist/command";

/** Commander imports this slow module for subcommands that are programs of their own, and we have none. */
const lazyChildProcess = {
  name: "lazy-child-process",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "lazy" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "lazy" }, () => ({
      contents: 'exports.spawn = (...args) => require("child_process").spawn(...args);',
    }));
  },
};

rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: ["dist/cli/start.js"],
  outfile: `${outdir}/start.cjs`,
  bundle: true,
  // Importing `node:fs` into an ES module loads all that it can give, streams too.
  format: "cjs",
  platform: "node",
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
});
await bundleScript(`${outdir}/main.js`, {
  entryPoints: ["dist/cli/main.js"],
  mainFields: ["module", "main"],
  define: { "import.meta.url": "moduleUrl" },
  // Names stay, for the stack that --debug shows.
  minifyWhitespace: true,
  minifySyntax: true,
  plugins: [lazyChildProcess],
});
