// Scripts that start the same application are read once. That must never show.
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { Twins } from "../src/analysis/entries/twins.js";
import { KeptEntries } from "../src/analysis/kept/kept-entries.js";
import { createAnalyzer } from "../src/index.js";
import { scriptedProjects } from "./support/entangled-projects.js";
import { layOut } from "./support/lay-out.js";
import { application } from "./support/scenarios.js";

afterEach(() => vi.restoreAllMocks());

/** Gives the report and the twins' paths, once the report has proved to be that of reading every entry point. */
function checkBothWays(files) {
  const options = { cwd: layOut(application("nestjs", files).files), paths: ["src"], cache: false };
  const noted = vi.spyOn(KeptEntries.prototype, "noteTwin");
  const report = createAnalyzer(options).check();
  const twins = noted.mock.calls.map(([{ file }]) => file.path.slice(file.path.lastIndexOf("src")));
  vi.spyOn(Twins.prototype, "readingFor").mockImplementation((_, read) => read());
  expect(report).toEqual(createAnalyzer(options).check());
  vi.restoreAllMocks();
  return { report, twins };
}

const APP = `import { forwardRef, Inject, Injectable, Module, Scope } from "@nestjs/common";
import { ModuleRef } from "@nestjs/core";
export const settings = { looksUp: false };
export const providers: any[] = [];
export const enable = () => { settings.looksUp = true; };
@Injectable() export class Unlisted {}
@Injectable() export class Needy { constructor(unlisted: Unlisted) {} }
@Injectable({ scope: Scope.REQUEST }) export class Session {}
@Injectable() export class Mailer {}
@Injectable() export class Users {
  constructor(private ref: ModuleRef) {}
  onModuleInit() { if (settings.looksUp || (globalThis as any).options?.looksUp === true) this.ref.get(Unlisted); }
}
@Module({ providers }) export class Plugins {}
@Module({ imports: [Plugins], providers: [Users, Mailer, Session] }) export class AppModule {}
@Module({ providers: [Needy] }) export class Other {}`;

function script({ before = "", root = "AppModule", after = "app.get(Users);", imports = "" } = {}) {
  return `import { NestFactory } from "@nestjs/core";
import { AppModule, enable, Mailer, Needy, Other, Plugins, providers, Session, settings, Unlisted, Users } from "./app";
${imports}
async function run() {
  ${before}
  const app = await NestFactory.createApplicationContext(${root});
  ${after}
}
void run();`;
}

/** The script under test is tried last, unless its name says otherwise. */
function checkWith(odd, name = "src/z.ts") {
  const alike = ["main", "b", "c", "d", "e"].map((each) => [`src/${each}.ts`, script()]);
  const patch = 'import { enable } from "./app";\nenable();';
  return checkBothWays({ ...Object.fromEntries(alike), "src/app.ts": APP, "src/patch.ts": patch, [name]: script(odd) });
}

test.each([
  ["asks for another service", { after: "app.get(Mailer);" }],
  [
    "works on values of its own",
    { before: "const seen = new Map(), list = []; let n = 0; seen.set(++n, list.push(new Mailer()));" },
  ],
])("a script that only %s is a twin", (_, odd) => {
  const { report, twins } = checkWith(odd);
  expect(twins).toContain("src/z.ts");
  expect(report.summary.errors).toBe(0);
});

const DIFFERENT = [
  ["asks for a class that nothing provides", { after: "app.get(Unlisted);" }],
  ["asks for a name that nothing provides", { after: 'app.get("clock");' }],
  ["asks for a request-scoped provider", { after: "app.get(Session);" }],
  ["starts another module", { root: "Other", after: "" }],
  ["adds to a module's list", { before: "providers.push(Needy);" }],
  ["writes a module's metadata", { before: 'Reflect.defineMetadata("providers", [Needy], Plugins);' }],
  ["sets a flag that a hook reads", { before: "settings.looksUp = true;" }],
  ["calls a function that sets the flag", { before: "enable();" }],
  ["imports a file that sets the flag", { imports: 'import "./patch";' }],
  ["sets a global that a hook reads", { before: "(globalThis as any).options = { looksUp: true };" }],
];

test.each(DIFFERENT)("a script that %s has a fault of its own, wherever it comes", (_, odd) => {
  for (const name of ["src/a.ts", "src/z.ts"]) {
    const { report, twins } = checkWith(odd, name);
    expect(twins.length).toBeGreaterThan(2);
    expect(report.findings.filter(({ severity }) => severity === "error").map(({ entries }) => entries)).toEqual([
      [name],
    ]);
  }
});

test("scripts that edit different modules of a package are no twins", () => {
  const app = `import { Inject, Injectable, Module } from "@nestjs/common";
import { ConfigModule } from "@nestjs/config";
export const used: any = ConfigModule.forRoot(), spare: any = ConfigModule.forFeature(() => ({}));
@Injectable() class Users { constructor(@Inject("clock") clock: any) {} }
@Module({ imports: [used], providers: [Users] }) export class AppModule {}`;
  const editing = (name) => `import { NestFactory } from "@nestjs/core";
import { AppModule, ${name} } from "./app";
${name}.exports.push("clock");
void NestFactory.createApplicationContext(AppModule);`;
  const scripts = ["main", "b", "c", "d", "z"].map((each) => [
    `src/${each}.ts`,
    editing(each === "z" ? "spare" : "used"),
  ]);
  expect(checkBothWays({ ...Object.fromEntries(scripts), "src/app.ts": app }).report.summary.errors).toBe(1);
});

test("the fault of an application is that of every twin", () => {
  const scripts = ["main", "b", "c", "d", "e"].map((each) => [`src/${each}.ts`, script({ root: "Other", after: "" })]);
  const { report, twins } = checkBothWays({ ...Object.fromEntries(scripts), "src/app.ts": APP });
  expect([twins.length, report.findings.find(({ severity }) => severity === "error").entries.length]).toEqual([4, 5]);
});

function expectNoChange(seed, numRuns) {
  let twinCount = 0;
  const property = fc.property(scriptedProjects, (files) => void (twinCount += checkBothWays(files).twins.length));
  fc.assert(property, { seed, numRuns, endOnFailure: true });
  expect(twinCount).toBeGreaterThan(numRuns);
}

test("twins change no report of random projects", () => expectNoChange(25, 4));

test("nor of many more", { tags: "slow" }, () => expectNoChange(26, 40));
