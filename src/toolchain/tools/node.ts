import { ifRunsEntry } from "../inputs.js";
import type { Tool } from "../tool.js";

/** Node's type stripping blanks the types out, and so leaves every import but `import type`. */
export const node: Tool = {
  programs: ["node"],
  setupsOf: (command, target) =>
    // `node dist/main` and `node src/main` run JavaScript.
    ifRunsEntry(
      target,
      command.paths.filter((path) => /\.[cm]?ts$/.test(path)),
      {
        compiler: "node",
        modules: "esm",
      },
    ),
};
