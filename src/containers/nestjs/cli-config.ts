import { join } from "node:path";
import type { LoadFailure } from "../../interpreter/values/early-read.js";
import { buildScripts, type CompilerHint } from "../../toolchain/detect.js";
import { objectAt, stringsIn } from "../../workspace/json.js";
import { isInside } from "../../workspace/workspace.js";
import type { ReaderContext } from "../container.js";
import { caveat } from "./phrases.js";

/** The Nest CLI uses tsc unless its config or the command line says otherwise, even beside a `.swcrc`. */
export const compilerHint: CompilerHint = ({ workspace, packages }, directory) => {
  const [holder] = packages.above(directory);
  const scripts = buildScripts(holder?.manifest);
  const config = holder && workspace.readJson(join(holder.directory, "nest-cli.json"));
  if (!config && !/\bnest (?:build|start)\b/.test(scripts)) return undefined;
  const { builder } = objectAt(config, "compilerOptions");
  return builder === "swc" || objectAt(builder).type === "swc" || /\bswc\b/.test(scripts) ? "swc" : "tsc";
};

/** The CLI does not build a script beside the source root. ts-node usually runs it, and then an early read does not throw. */
export function judgeLoadFailure({ project, directory }: ReaderContext, failure: LoadFailure): LoadFailure {
  const [holder] = project.packages.above(directory);
  if (!holder || failure.misuse !== "reference" || compilerHint(project, directory) !== "swc") return failure;
  const config = project.workspace.readJson(join(holder.directory, "nest-cli.json"));
  const [sourceRoot = "src"] = stringsIn(config?.sourceRoot);
  if (config?.monorepo === true || isInside(join(holder.directory, sourceRoot), directory)) return failure;
  return {
    ...failure,
    assumption: failure.assumption ?? caveat("outside-source-root", undefined, { sourceRoot }),
  };
}
