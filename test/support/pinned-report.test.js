import { expect, test } from "vitest";
import { pinnedForm } from "./pinned-report.js";

test("a place becomes one line, and nothing else is lost", () => {
  const report = {
    findings: [{ rule: "fatal-cycle", file: "src/a.ts", line: 6, column: 15, endLine: 7, endColumn: 2 }],
    notices: [{ file: "src/b.ts", line: 1, column: 3 }, { file: "tsconfig.json" }],
  };
  expect(pinnedForm(report)).toBe(`findings:
  - at: src/a.ts:6:15-7:2
    rule: fatal-cycle
notices:
  - at: src/b.ts:1:3
  - file: tsconfig.json
`);
});
