// Joins the compiled command into a few chunks. Loading its 200 files one by one would take longer than a cached check.
import { rmSync } from "node:fs";
import { build } from "esbuild";

// As deep in the package as dist/cli, since the code finds package.json by a relative path.
const outdir = "dist/command";

rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: ["dist/cli/main.js"],
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
