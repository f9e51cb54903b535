import { check } from "../../src/index.js";
import { layOut } from "./lay-out.js";

/** The report on a `{ path: text }` map or a named scenario, made in this process. */
export function checkFiles(source, options) {
  return check({ cwd: layOut(source), cache: false, ...options });
}

/** Each finding as "severity rule". */
export function verdicts({ findings }) {
  return findings.map(({ severity, rule }) => `${severity} ${rule}`);
}
