import { expect, test } from "vitest";
import { ProjectAnalyzer } from "../../src/analyzer/analyzer.js";
import { writeFiles } from "../support/files.js";
import { beans, checkIn, config, listed, springProject } from "./projects.js";

/** As `beans`, but a parameter or field of the class `L` is deferred. */
const source = (text) =>
  beans(text).replace("Autowired: any", "Autowired: any, Lazy: any").replaceAll("readonly l:", "@Lazy() readonly l:");

async function afterAccepting(before, after, others) {
  const cwd = springProject("", { "src/beans.ts": source(before), ...others });
  const accept = () => new ProjectAnalyzer({ cwd, cache: false }).updateBaseline();
  accept();
  expect(await checkIn(cwd)).toMatchObject({ findings: [], reminders: [], summary: { baselined: 1 } });
  writeFiles(cwd, { "src/beans.ts": source(after) });
  const report = await checkIn(cwd);
  accept();
  expect(await checkIn(cwd)).toMatchObject({ findings: [], reminders: [] });
  return listed(report);
}

test.each([
  ["a cycle of fields", "A(B) B(A)", "A(B){C} B(A) C{A}", ["info resolvable-cycle A,C"]],
  ["a deferred cycle", "A(B) B(A)", "A(B,L) B(A) L(A)", ["info resolvable-cycle A,L"]],
  [
    "a cycle beside an accepted harmless one",
    "A(B,L) B(A) L(A)",
    "A(B,L){C} B(A) L(A) C{A}",
    ["info resolvable-cycle A,C"],
  ],
  ["a cycle of constructors", "A(B) B(A)", "A(B,C) B(A) C(A)", ["error fatal-cycle A,C"]],
  ["a longer way round the accepted cycle", "A(B) B(A)", "A(B,C) B(A) C(B)", ["error fatal-cycle A,B,C"]],
])("in an accepted fatal tangle, %s is reported as what it is", async (_, before, after, expected) => {
  expect(await afterAccepting(before, after)).toEqual(expected);
});

test.each([
  ["error", ["error resolvable-cycle A,C"]],
  ["off", []],
])("the level %s applies to such a cycle", async (level, expected) => {
  const rules = config({ rules: { "resolvable-cycle": level } });
  expect(await afterAccepting("A(B) B(A)", "A(B){C} B(A) C{A}", rules)).toEqual(expected);
});

test("comments on all the cycles that a finding lists do not hide those that it leaves out", async () => {
  const names = Array.from({ length: 52 }, (_, index) => `S${index}`);
  const text = beans(`${names.map((name) => `${name}(Hub)`).join(" ")} Hub{${names}}`)
    .replaceAll("@Component()", '@Component()\n@Scope("prototype")')
    .replace("Autowired: any", "Autowired: any, Scope: any");
  const cwd = springProject("", { "src/beans.ts": text });
  const [{ path, otherPaths }] = (await checkIn(cwd)).findings;
  const lines = new Set([path, ...otherPaths].flat().map(({ line }) => line));
  expect(lines.size).toBe(100);
  const commented = text
    .split("\n")
    .map((line, index) => (lines.has(index + 1) ? `${line} // di-cycles-ignore fatal-cycle` : line));
  writeFiles(cwd, { "src/beans.ts": commented.join("\n") });
  expect((await checkIn(cwd)).findings).toMatchObject([{ rule: "fatal-cycle", otherPaths: [expect.anything()] }]);
});
