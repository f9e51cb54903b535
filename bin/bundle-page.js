// Bundles the browser code of `graph --format html`, with its libraries and their licences, into one module in dist.
import { mkdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

const { outputFiles, metafile } = await build({
  entryPoints: ["src/report/graph/page/main.ts", "src/report/graph/page/style.css"],
  outdir: "dist",
  bundle: true,
  minify: true,
  legalComments: "none",
  metafile: true,
  write: false,
});

// A browser turns CRLF into LF before it checks a script against the page's hash.
const textOf = (extension) => outputFiles.find(({ path }) => path.endsWith(extension)).text;
const script = (textOf(".js") + licencesOf(metafile)).replaceAll("\r", "");

mkdirSync("dist/report/graph", { recursive: true });
writeFileSync(
  "dist/report/graph/page-bundle.js",
  `export const script = ${JSON.stringify(script)};\nexport const style = ${JSON.stringify(textOf(".css"))};\n`,
);
