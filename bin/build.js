// Builds dist/: a bundle of our own code, which imports its libraries, and the types of the API.
import { execFileSync, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { appendFileSync, copyFileSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";

const ENTRY_POINTS = { index: "src/index.ts", cli: "src/cli/main.ts" };

// npm also builds when it installs from a git URL, and its stdout may be JSON that another tool reads.
const TO_STDERR = { stdio: ["ignore", 2, 2] };

// A global install, which is how pre-commit installs a hook, brings no development dependencies.
if (!existsSync("node_modules/esbuild")) {
  execSync("npm install --global=false --include=dev --ignore-scripts --no-save --no-audit", TO_STDERR);
}
const { build } = await import("esbuild");

/** A hash of all that the build is made from. */
function buildId() {
  const sources = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".ts"));
  const hash = createHash("sha256").update(readFileSync("package.json"));
  for (const path of sources.sort()) hash.update(path).update(readFileSync(`src/${path}`));
  return hash.digest("hex");
}

/** The licences of the packages that went into a bundle, as comments. */
function licencesOf({ inputs }) {
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const comments = [...new Set(folders)].sort().map((folder) => {
    const files = readdirSync(folder).filter((name) => /^(?:licen[cs]e|thirdPartyNotice)/i.test(name));
    const text = files.map((file) => readFileSync(`${folder}/${file}`, "utf8").trim()).join("\n\n");
    return `/*! ${folder.split("node_modules/").at(-1)}\n\n${text}\n*/\n`;
  });
  return comments.join("");
}

/** The module that src/report/graph/page-bundle.d.ts declares: the browser code of `graph --format html`, as text. */
async function pageModule() {
  const { outputFiles, metafile } = await build({
    entryPoints: ["src/report/graph/page/main.ts", "src/report/graph/page/style.css"],
    outdir: "dist",
    bundle: true,
    minify: true,
    legalComments: "none",
    metafile: true,
    write: false,
  });
  const textOf = (extension) => outputFiles.find(({ path }) => path.endsWith(extension)).text;
  // A browser turns CRLF into LF before it checks a script against the page's hash.
  const script = (textOf(".js") + licencesOf(metafile)).replaceAll("\r", "");
  return `export const script = ${JSON.stringify(script)}, style = ${JSON.stringify(textOf(".css"))};`;
}

const graphPage = {
  name: "graph-page",
  setup(bundler) {
    bundler.onResolve({ filter: /\/page-bundle\.js$/ }, ({ path }) => ({ path, namespace: "graph-page" }));
    bundler.onLoad({ filter: /./, namespace: "graph-page" }, async () => ({ contents: await pageModule() }));
  },
};

rmSync("dist", { recursive: true, force: true });
const shared = {
  bundle: true,
  packages: "external",
  platform: "node",
  target: "node20",
  sourcemap: true,
  sourcesContent: false,
};
const define = { SOURCE_HASH: JSON.stringify(buildId()) };
await build({
  ...shared,
  entryPoints: ENTRY_POINTS,
  outdir: "dist",
  // What the source imports with `import()` is loaded only by the runs that need it.
  splitting: true,
  format: "esm",
  define,
  plugins: [graphPage],
});
// An ESLint config may be CommonJS, which before Node 20.19 cannot require an ES module. Both kinds can load this.
await build({
  ...shared,
  stdin: { contents: 'module.exports = require("./src/eslint/index.ts").default;', resolveDir: "." },
  outfile: "dist/eslint.cjs",
  format: "cjs",
  define: { ...define, "import.meta.url": "__filename" },
});
// For the same reason, a library that is only published as an ES module gets a CommonJS copy. See lazy-library.ts.
for (const name of readdirSync("src/base/es-libraries")) {
  const [entry, outfile] = [`src/base/es-libraries/${name}`, `dist/es-libraries/${name}`];
  const { metafile } = await build({ ...shared, packages: "bundle", entryPoints: [entry], outfile, metafile: true });
  appendFileSync(outfile, licencesOf(metafile));
}
copyFileSync("src/eslint/plugin.d.cts", "dist/eslint.d.cts");
// `npm run typecheck` checks the types, so the build need only write them.
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--emitDeclarationOnly", "--noCheck"], TO_STDERR);
