// Node's module hooks for src/: `./a.js` means `./a.ts`, whose types are stripped as the file loads.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { transform } from "esbuild";

const SRC = new URL("../../src/", import.meta.url).href;

export function resolve(specifier, context, nextResolve) {
  const url = specifier.startsWith(".") ? new URL(specifier, context.parentURL).href : specifier;
  if (!url.startsWith(SRC)) return nextResolve(specifier, context);
  return { url: url.replace(/\.js$/, ".ts"), shortCircuit: true };
}

export async function load(url, context, nextLoad) {
  if (!url.startsWith(SRC)) return nextLoad(url, context);
  const { code } = await transform(readFileSync(fileURLToPath(url), "utf8"), {
    loader: "ts",
    target: "node20",
    sourcefile: url,
    sourcemap: "inline",
    sourcesContent: false,
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
  });
  return { format: "module", source: code, shortCircuit: true };
}
