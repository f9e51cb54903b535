import type { PackageModel } from "../schema.js";

export const nestjsConsole: PackageModel = {
  name: "nestjs-console",
  versions: { from: 4, to: 10 },
  modules: [{ names: ["ConsoleModule"], provides: ["ConsoleService"], isComplete: true, source: "dist/module.js" }],
};
