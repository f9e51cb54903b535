// The form in which a scenario pins its report: the whole JSON report as YAML, with each place on one line.
import { stringify } from "yaml";

/** Folds `file`, `line`, `column`, `endLine` and `endColumn` into `at: src/a.ts:6:15-6:21`. */
function foldPlace(key, value) {
  // Nearly every scenario is source alone, which is not worth a line in each.
  if (key === "packages" && value?.evidence === "source") return undefined;
  if (typeof value?.file !== "string" || value.line === undefined) return value;
  const { file, line, column, endLine, endColumn, ...rest } = value;
  const position = (...numbers) => numbers.filter((number) => number !== undefined).join(":");
  const range = [position(line, column), position(endLine, endColumn)].filter(Boolean).join("-");
  return { at: `${file}:${range}`, ...rest };
}

export function pinnedForm(report) {
  return stringify(JSON.parse(JSON.stringify(report, foldPlace)), { lineWidth: 0 });
}
