import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openSources } from "../../src/analysis/open-sources.js";
import { Program } from "../../src/interpreter/program.js";
import { Toolchain } from "../../src/toolchain/toolchain.js";
import { layOut } from "./lay-out.js";

/** Loads the code as a file, and gives the interpreter's value of its variable `result`. */
export function evaluateResult(code) {
  const cwd = layOut({ "a.ts": code });
  const sources = openSources({ cwd });
  const toolchain = new Toolchain(sources.project, () => undefined);
  const program = new Program(sources, ({ path }) =>
    toolchain.buildsUnder(toolchain.application(path).likeliest, path)(path),
  );
  const file = sources.file(join(cwd, "a.ts"));
  program.load(file);
  return { value: program.valueOf(file, "result"), notices: sources.project.workspace.notices };
}

/** The programs of a file in this folder, one a line. */
export function linesOf(name) {
  return readFileSync(new URL(name, import.meta.url), "utf8")
    .trim()
    .split("\n");
}
