import { expect, test } from "vitest";
import { formatText } from "../../src/report/text.js";
import { layOut } from "../support/lay-out.js";
import { beans, checkIn, listed, nestApplication, service } from "./projects.js";

const FATAL = "// di-cycles-ignore fatal-cycle -- being taken apart";

/** Checks the beans, with the first `target` in their source replaced. `$&` stands for the target. */
function edited(text, target, replacement) {
  const source = beans(text);
  expect(source).toContain(target);
  return checkIn(layOut({ "package.json": "{}", "src/beans.ts": source.replace(target, replacement) }));
}

test.each([
  ["above one injection", "readonly b: B", `${FATAL}\n$&`],
  ["above another", "readonly a: A", `${FATAL}\n$&`],
  ["with more comments between", "readonly b: B", `${FATAL}\n// more\n\n/** docs */\n$&`],
  ["above a decorator on its own line", "readonly b: B", `${FATAL}\n@Autowired()\n$&`],
  ["below that decorator", "readonly b: B", `@Autowired()\n${FATAL}\n$&`],
  ["above the constructor", "constructor(", `${FATAL}\n$&`],
  ["at the end of the line", "readonly b: B,", `$& ${FATAL}`],
  ["as a block, with no reason", "readonly b: B", "/* di-cycles-ignore fatal-cycle */ $&"],
  ["with CRLF", "readonly b: B", "// di-cycles-ignore fatal-cycle\r\n$&"],
])("a comment %s suppresses the cycle, and is counted", async (_, target, replacement) => {
  const report = await edited("A(B) B(C) C(A)", target, replacement);
  expect(report).toMatchObject({ findings: [], reminders: [], summary: { suppressed: 1, errors: 0 } });
  expect(formatText(report, { color: false, verbose: false })).toContain("; 1 suppressed");
});

test.each([
  ["in a string", `note = "${FATAL}";`],
  ["in a template", `note = \`\${1}\n${FATAL}\n\`;`],
  ["in another comment", `/*\n${FATAL}\n*/`],
  ["commented out", `// ${FATAL}`],
])("the words %s are no suppression", async (_, text) => {
  const report = await edited("A(B) B(A)", "constructor(", `${text}\n$&`);
  expect([listed(report), report.reminders]).toEqual([["error fatal-cycle A,B"], []]);
});

test.each([
  ["off the cycle", "readonly z: Z", FATAL, "unused-suppression", "No `fatal-cycle` is reported here"],
  [
    "for another rule",
    "readonly b: B",
    "// di-cycles-ignore resolvable-cycle",
    "unused-suppression",
    "No `resolvable-cycle`",
  ],
  [
    "for an unknown rule",
    "readonly b: B",
    "// di-cycles-ignore fatal-cylce -- x",
    "invalid-suppression",
    "Did you mean `fatal-cycle`?",
  ],
  ["for no rule", "readonly b: B", "// di-cycles-ignore -- x", "invalid-suppression", "names no rule"],
])("a comment %s hides nothing, and is reported", async (_, target, comment, kind, message) => {
  const report = await edited("A(Z,B) B(A) Z", target, `${comment}\n$&`);
  expect(listed(report)).toEqual(["error fatal-cycle A,B"]);
  expect(report.reminders).toMatchObject([{ kind, file: "src/beans.ts", message: expect.stringContaining(message) }]);
  expect(formatText(report, { color: false, verbose: false })).toMatch(new RegExp(`^${kind} src/beans.ts:[67]:5`, "m"));
});

test.each([
  ["A{B,C} B{A} C{A}", "@Autowired() b", "info resolvable-cycle A,C"],
  ["A(B,C) B(A) C(A)", "readonly b", "error fatal-cycle A,C"],
  ["A(B,C) B(D) C(D) D(A)", "readonly b", "error fatal-cycle A,C,D"],
])("a comment leaves the other cycles of the tangle %s", async (text, target, expected) => {
  const report = await edited(text, target, `// di-cycles-ignore ${expected.split(" ")[1]}\n$&`);
  expect([listed(report), report.reminders]).toEqual([[expected], []]);
});

test("each rule of a comment is used or reported by itself", async () => {
  const report = await edited("A(B) B(A)", "readonly b", "// di-cycles-ignore early-use, fatal-cycle -- x\n$&");
  expect(report).toMatchObject({ findings: [], reminders: [{ message: expect.stringContaining("No `early-use`") }] });
});

test.each(["src/a.ts", "src/b.ts"])("an undefined token is suppressed from either side: %s", async (file) => {
  const files = { "src/a.ts": service("A", "B"), "src/b.ts": service("B", "A") };
  files[file] = files[file].replace("readonly", "// di-cycles-ignore undefined-token -- x\n$&");
  const report = await checkIn(layOut(nestApplication({ A: "./a.js", B: "./b.js" }, files)));
  expect(report).toMatchObject({ findings: [], reminders: [], summary: { suppressed: 1 } });
});
