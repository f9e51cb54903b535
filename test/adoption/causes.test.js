import { describe, expect, test } from "vitest";
import { markOf, spotsByFile } from "../../src/eslint/marks.js";
import { formatReport } from "../../src/report/formats.js";
import { checkFiles } from "../support/check.js";
import { service } from "./projects.js";
import { barrelProject, nestModule, shop } from "./shop.js";

const format = (name, report, options) =>
  formatReport(name, report, { failOn: "error", maxWarnings: -1, strict: false, color: false, ...options });

/** Each cause as `"file:line message (number of findings)"`. */
function causesIn({ causes = [], findings }) {
  const count = (id) => findings.filter(({ cause }) => cause === id).length;
  return causes.map(({ id, file, line, message }) => `${file}:${line} ${message} (${count(id)})`);
}

const WITHOUT_EXPORT = shop({ "src/mail.module.ts": nestModule("MailModule", { providers: ["Mail"], exports: [] }) });
const NO_EXPORT = "`Mail` is missing from the `exports` of `MailModule`";

describe("a removed export", () => {
  test("is one cause at the list, and the JSON keeps each finding", async () => {
    const report = await checkFiles(WITHOUT_EXPORT);
    expect(causesIn(report)).toEqual([`src/mail.module.ts:6 ${NO_EXPORT} (3)`]);
    expect(report.findings.map(({ file }) => file)).toEqual(["src/bills.ts", "src/orders.ts", "src/users.ts"]);
    expect(new Set(report.findings.map(({ fingerprint }) => fingerprint)).size).toBe(3);
  });

  test("is one block of text: the cause, who suffers, and one fix", async () => {
    const text = await format("text", await checkFiles(WITHOUT_EXPORT));
    expect(text.match(/^error .*/gm)).toEqual([`error missing-provider  ${NO_EXPORT}`]);
    expect(text).toMatch(/src\/mail\.module\.ts:6:\d+ │ exports: \[\],[^]*`Bills`[^]*`Orders`[^]*`Users`[^]*Fix:/);
    expect(text.match(/Fix:/g)).toHaveLength(1);
  });

  test("is marked first in annotations, and is a result in SARIF but no test case in JUnit", async () => {
    const report = await checkFiles(WITHOUT_EXPORT);
    const [first, ...others] = (await format("github", report)).trimEnd().split("\n");
    expect(first).toMatch(/^::error file=src\/mail\.module\.ts,line=6,.*Bills.*Orders.*Users.*Fix/);
    expect(others).toEqual(Array(3).fill(expect.stringContaining("The cause is at src/mail.module.ts:6.")));
    const { results } = JSON.parse(await format("sarif", report)).runs[0];
    const filesOf = (locations) => locations.map(({ physicalLocation }) => physicalLocation.artifactLocation.uri);
    expect(filesOf(results[0].locations)).toEqual(["src/mail.module.ts"]);
    expect(filesOf(results[0].relatedLocations)).toEqual(report.findings.map(({ file }) => file));
    expect(filesOf(results[1].relatedLocations)).toEqual(["src/mail.module.ts"]);
    expect((await format("junit", report)).match(/<testcase/g)).toHaveLength(3);
  });

  test("is marked once by ESLint in the module's file", async () => {
    const spots = spotsByFile(await checkFiles(WITHOUT_EXPORT)).get("src/mail.module.ts");
    expect(spots.map((spot) => markOf(spot, "none"))).toMatchObject([
      { ruleId: "missing-provider", at: { line: 6 }, message: expect.stringMatching(/^`Mail` is missing.*2 more/) },
    ]);
  });

  test("is marked even if one class alone suffers", async () => {
    const files = { ...WITHOUT_EXPORT, "src/orders.ts": service("Orders"), "src/users.ts": service("Users") };
    const report = await checkFiles(files);
    expect(causesIn(report)).toEqual([`src/mail.module.ts:6 ${NO_EXPORT} (1)`]);
    expect(await format("text", report)).toMatch(/^error missing-provider {2}`Bills` asks for `Mail`/);
  });

  test("keeps its id when lines move", async () => {
    const moved = { ...WITHOUT_EXPORT, "src/mail.module.ts": `\n\n${WITHOUT_EXPORT["src/mail.module.ts"]}` };
    expect((await checkFiles(moved)).causes[0].id).toBe((await checkFiles(WITHOUT_EXPORT)).causes[0].id);
  });
});

test("an import of a barrel is the one cause of the names that it leaves undefined", async () => {
  const report = await checkFiles(barrelProject());
  expect(causesIn(report)).toEqual([
    "src/lib/clock.ts:2 clock.ts imports the barrel lib/index.ts, whose imports lead back to it (3)",
  ]);
  expect(spotsByFile(report).get("src/lib/clock.ts")).toHaveLength(1);
});

test("two modules that each lack an import are two causes", async () => {
  const report = await checkFiles(
    shop({
      "src/orders.module.ts": nestModule("OrdersModule", { providers: ["Orders", "Bills"] }),
      "src/users.module.ts": nestModule("UsersModule", { providers: ["Users"] }),
    }),
  );
  expect(causesIn(report)).toEqual([
    "src/orders.module.ts:5 `MailModule` is missing from the `imports` of `OrdersModule` (2)",
    "src/users.module.ts:4 `MailModule` is missing from the `imports` of `UsersModule` (1)",
  ]);
});

test("a provider in the wrong module is one cause, and each remedy that differs is shown", async () => {
  const report = await checkFiles(
    shop({
      "src/mail.ts": service("Mail", "Queue"),
      "src/queue.ts": service("Queue"),
      "src/mail.module.ts": nestModule("MailModule", { providers: ["Queue"] }),
      "src/users.module.ts": nestModule("UsersModule", { providers: ["Users", "Mail"], exports: ["Mail"] }),
    }),
  );
  expect(causesIn(report)).toEqual([
    "src/users.module.ts:6 `Mail` is listed in `UsersModule`, apart from what it needs and from what needs it (3)",
  ]);
  expect(await format("text", report)).toMatch(/`Mail` asks for `Queue`.*\n +(Fix|Suggestion): .*`Queue`/);
});

test("a provider that the whole application lacks is one cause, at the root module", async () => {
  const emitting = (name) => service(name, "EventEmitter2").replace('"./eventemitter2.js"', '"@nestjs/event-emitter"');
  const report = await checkFiles(shop({ "src/orders.ts": emitting("Orders"), "src/users.ts": emitting("Users") }));
  expect(causesIn(report)).toEqual([expect.stringMatching(/^src\/app\.module\.ts:.*`EventEmitter.* \(2\)$/)]);
});

test("the classes that one request-scoped provider spoils have that cause", async () => {
  const hooked = (name) =>
    service(name, "Mail").replace("  ) {}", "$&\n  onModuleInit() { setInterval(() => this.mail, 1); }");
  const scoped = service("Mail")
    .replace("{ Injectable }", "{ Injectable, Scope }")
    .replace("@Injectable()", "@Injectable({ scope: Scope.REQUEST })");
  const report = await checkFiles(
    shop({ "src/mail.ts": scoped, "src/orders.ts": hooked("Orders"), "src/users.ts": hooked("Users") }),
  );
  expect(causesIn(report)).toEqual(["src/mail.ts:4 `Mail` is request-scoped, and so is all that injects it (2)"]);
});

test("a suppressed finding has no part in a cause", async () => {
  const quiet = service("Users", "Mail").replace("  constructor", "  // di-cycles-ignore missing-provider\n$&");
  const report = await checkFiles({ ...WITHOUT_EXPORT, "src/users.ts": quiet });
  expect(causesIn(report)).toEqual([`src/mail.module.ts:6 ${NO_EXPORT} (2)`]);
});
