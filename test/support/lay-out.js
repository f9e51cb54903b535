import { onTestFinished } from "vitest";
import { createFolder, removeFolder } from "./files.js";
import { readScenario } from "./scenarios.js";

/**
 * Writes a `{ path: text }` map, or the scenario named `<container>/<scenario>`, to a temporary
 * folder that lasts until the running test ends. Outside a test, use `withFolder`.
 */
export function layOut(source) {
  const dir = createFolder(typeof source === "string" ? readScenario(source).files : source);
  onTestFinished(() => removeFolder(dir));
  return dir;
}
