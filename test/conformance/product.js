// What a conformance run judges. Node cannot import the TypeScript source, so `loadProduct` bundles it first.
import { mkdirSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { removeFolder } from "../support/files.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const ENTRY = `export { check } from "./src/index.js"; export { ProjectAnalyzer } from "./src/analyzer/analyzer.js";`;

/** Gives `{ check, planFixes }` of the source as it is now, so that a stale build is never what gets judged. */
export async function loadProduct() {
  // Within the package, where the bundle finds its libraries and package.json.
  mkdirSync(join(ROOT, "dist"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, "dist/conformance-"));
  const outfile = join(folder, "product.js");
  try {
    const stdin = { contents: ENTRY, resolveDir: ROOT };
    await build({ stdin, outfile, bundle: true, packages: "external", format: "esm", platform: "node" });
    const { check, ProjectAnalyzer } = await import(pathToFileURL(outfile));
    return { check, planFixes: (options, types) => new ProjectAnalyzer(options).planFixes(types) };
  } finally {
    removeFolder(folder);
  }
}
