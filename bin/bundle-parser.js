// Cuts the parser out of ts-morph's compiler. The whole is 9 MB, and takes longer to load than a cached check takes to run.
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { bundleScript } from "./bundle-script.js";

const tsMorph = createRequire(import.meta.url).resolve("ts-morph");
const file = createRequire(tsMorph).resolve("@ts-morph/common/dist/typescript.js");
const compiler = readFileSync(file, "utf8");

/** The compiler is its source files one after another, each under a comment that names it. */
function sourceFilesUpTo(last) {
  const files = compiler
    .split(/^(?=\/\/ src\/\S+\.ts$)/m)
    .map((text) => ({ name: /[^\s/]+(?=\.ts)/.exec(text)?.[0], text }));
  const [first, end] = ["corePublic", last].map((wanted) => files.findIndex(({ name }) => name === wanted));
  if (first < 0 || end < 0) throw new Error(`${file} is no longer laid out as this script expects`);
  return files.slice(first, end + 1);
}

/** Keeps only the messages that the code names, of some two thousand. */
function withoutUnusedMessages(text) {
  const used = new Set(text.match(/(?<=\bDiagnostics\.)\w+/g));
  return text.replace(/^ {2}(\w+): diag\([^]*?\),?\n(?= {2}\w+: diag\(|\};)/gm, (entry, name) =>
    used.has(name) ? entry : "",
  );
}

/** Each `ts.name` in our own source. */
function namesInUse() {
  const sources = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".ts"));
  return new Set(
    sources.flatMap((path) => readFileSync(`src/${path}`, "utf8").match(/(?<=(?<![\w./])ts\.)\w+/g) ?? []),
  );
}

// `sys` sets up a command line's access to the disk as it loads, and `ts.performance` is a table of exports.
const wanted = sourceFilesUpTo("parser").filter(({ name }) => name !== "sys" && name !== "ts.performance");
const contents = `${withoutUnusedMessages(wanted.map(({ text }) => text).join(""))}\nexport { ${[...namesInUse()]} };`;

const notice = `${compiler.slice(0, compiler.indexOf("*/") + 2)}\n// This is TypeScript's compiler, cut down to its parser.\n`;

// With no `process`, the compiler takes itself to be in a browser, and loads none of Node's modules.
await bundleScript(
  "dist/facts/parser.js",
  { stdin: { contents }, minify: true, define: { process: "undefined" } },
  notice,
);
copyFileSync("node_modules/typescript/LICENSE.txt", "dist/facts/parser.js.LICENSES.txt");
