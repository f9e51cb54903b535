// Bundles the browser code of `graph --format html`, with its libraries and their licences, into one module in dist.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { outputFiles, metafile } = await build({
  entryPoints: ["src/report/graph/page/main.ts", "src/report/graph/page/style.css"],
  outdir: "dist",
  bundle: true,
  minify: true,
  legalComments: "none",
  metafile: true,
  write: false,
});

const folders = Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
const licences = [...new Set(folders)].sort().map((folder) => {
  const name = folder.split("node_modules/").at(-1);
  return `/*! ${name}\n\n${readFileSync(`${folder}/LICENSE`, "utf8").trim()}\n*/\n`;
});
// A browser turns CRLF into LF before it checks a script against the page's hash.
const textOf = (extension) => outputFiles.find(({ path }) => path.endsWith(extension)).text;
const script = (textOf(".js") + licences.join("")).replaceAll("\r", "");

mkdirSync("dist/report/graph", { recursive: true });
writeFileSync(
  "dist/report/graph/page-bundle.js",
  `export const script = ${JSON.stringify(script)};\nexport const style = ${JSON.stringify(textOf(".css"))};\n`,
);
