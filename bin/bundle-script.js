import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

/** Bundles code into one function, which is the form that `loadScript` takes. `notice` goes above it. */
export async function bundleScript(outfile, options, notice = "") {
  const { outputFiles, metafile } = await build({
    bundle: true,
    format: "cjs",
    platform: "node",
    lineLimit: 120,
    metafile: true,
    write: false,
    ...options,
  });
  const head = '"use strict"; const moduleUrl = require("node:url").pathToFileURL(file).href;';
  const script = `(function (module, require, file) {${head}\n${outputFiles[0].text}});\n`;
  writeFileSync(outfile, notice + script);
  const licences = licencesOf(metafile);
  if (licences) writeFileSync(`${outfile}.LICENSES.txt`, licences);
}
