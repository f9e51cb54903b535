// Joins the compiled command and its libraries into one script. Loading them file by file takes longer than a cached check.
import { appendFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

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
const { metafile } = await build({
  entryPoints: ["dist/cli/start.js", "dist/cli/main.js"],
  outdir,
  bundle: true,
  // Node 20 can keep the compiled code of a script, but not of an ES module.
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  platform: "node",
  mainFields: ["module", "main"],
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  // Names stay, for the stack that --debug shows.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 120,
  metafile: true,
  plugins: [lazyChildProcess],
});
appendFileSync(`${outdir}/main.cjs`, licencesOf(metafile));
