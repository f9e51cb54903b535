// The cause that `missing-provider` names in Inversify, tsyringe, TypeDI and Midway, and when it is sure enough.
import { describe, expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";
import { json } from "./support/files.js";

const tsconfig = json({
  compilerOptions: { target: "ES2022", experimentalDecorators: true, emitDecoratorMetadata: true },
});

/** In each, `Orders` needs `token`, `register` supplies a token, and `ask` asks for `Orders`. */
const CONTAINERS = {
  inversify: {
    dependencies: { inversify: "6.2.2" },
    head: (token) => `import { inject, injectable } from "inversify"; import { container } from "./container";
      @injectable() class Orders { constructor(@inject(${token}) mailer: unknown) {} }
      container.bind(Orders).toSelf();`,
    importsContainer: `import { container } from "./container";`,
    files: { "src/container.ts": `import { Container } from "inversify"; export const container = new Container();` },
    register: (token) => `container.bind(${token}).toConstantValue({});`,
    ask: "container.get(Orders);",
  },
  tsyringe: {
    dependencies: { tsyringe: "4.10.0" },
    head: (token) => `import { container, inject, injectable } from "tsyringe";
      @injectable() class Orders { constructor(@inject(${token}) mailer: unknown) {} }`,
    importsContainer: `import { container } from "tsyringe";`,
    register: (token) => `container.register(${token}, { useValue: {} });`,
    ask: "container.resolve(Orders);",
  },
  typedi: {
    dependencies: { typedi: "0.10.0" },
    head: (token) => `import { Container as container, Inject, Service } from "typedi";
      @Service() class Orders { constructor(@Inject(${token}) mailer: unknown) {} }`,
    importsContainer: `import { Container as container } from "typedi";`,
    register: (token) => `container.set(${token}, {});`,
    ask: "container.get(Orders);",
  },
};

const MAILER = '"Mailer"';
const ERROR = ["error missing-provider"];

function check({ head, dependencies, files: own }, main, files = {}, token = MAILER) {
  return checkFiles({
    "package.json": json({ dependencies }),
    "tsconfig.json": tsconfig,
    "src/main.ts": `import { MAILER } from "./tokens";\n${head(token)}\n${main}`,
    "src/tokens.ts": 'export const MAILER = Symbol("Mailer");',
    ...own,
    ...files,
  });
}

describe.each(Object.entries(CONTAINERS))("%s", (_, container) => {
  const { register, ask, importsContainer } = container;
  const setUp = { "src/set-up.ts": `${importsContainer} ${register(MAILER)} export const isSetUp = true;` };

  test.each([
    ["nothing registers the token", ask, "Nothing provides `Mailer`."],
    ["the registration follows the request", `${ask} ${register(MAILER)}`, "only after it is asked for"],
    ["the token is one letter off", `${register('"Mailor"')} ${ask}`, "`Mailor` is provided at src/main.ts"],
    ["the token is a symbol", `${register('Symbol("Mailer")')} ${ask}`, "is a symbol, and the token that is asked"],
    ["nothing calls the function", `function setUp() { ${register(MAILER)} } ${ask}`, "never runs that code"],
    ["the catch throws again", `try { ${ask} } catch (error) { throw error; }`, "Nothing provides `Mailer`."],
    ["nothing imports the file", ask, "src/set-up.ts:1, but start-up never imports that file", setUp],
  ])("is an error, with its cause, if %s", async (_, main, cause, files) => {
    const report = await check(container, main, files);
    expect(verdicts(report)).toEqual(ERROR);
    expect(report.findings[0].explanation).toContain(cause);
    expect(report.unresolved.filter(({ reason }) => reason.includes("Mailer"))).toEqual([]);
  });

  test.each([
    ["the token is registered", `${register(MAILER)} ${ask}`],
    ["nothing asks", ""],
    ["only dead code asks", `function unused() { ${ask} }`],
    ["the catch goes on", `try { ${ask} } catch {}`],
    ["a condition may register the token", `if (process.env.MAIL) { ${register(MAILER)} } ${ask}`],
    ["a token is computed", `${register("process.argv[2]")} ${ask}`],
    ["a timer registers the token", `setTimeout(() => { ${register(MAILER)} }); await 0; ${ask} export {};`],
    ["a table holds the token", `const all = [${MAILER}]; declare const add: any; add(all); ${ask}`],
    ["a computed path may load the file", `require(process.argv[2]); ${ask}`, setUp],
    ["a package may load the file", `import load from "loader"; load("*.js"); ${ask}`, setUp],
    ["a generated file is absent", `import "./generated/wiring"; ${ask}`],
  ])("reports nothing if %s", async (_, main, files) => {
    const report = await check(container, main, files);
    expect(report.summary.injections).toBeGreaterThan(0);
    expect(verdicts(report)).toEqual([]);
  });

  test("a package cannot name a symbol of the application's own", async () => {
    const main = `import { plug } from "plugin"; plug(container); ${ask}`;
    expect(verdicts(await check(container, main, {}, "MAILER"))).toEqual(ERROR);
    expect(verdicts(await check(container, main.replace("(container)", "(container, MAILER)"), {}, "MAILER"))).toEqual(
      [],
    );
  });
});

describe.each(["tsyringe", "typedi"])("a package may register a name in the global container of %s", (name) => {
  const container = CONTAINERS[name];
  const main = `import "plugin"; ${container.ask}`;
  const installed = (plugin, inner = {}) => ({
    "node_modules/plugin/package.json": json({ name: "plugin", version: "1.0.0", ...plugin }),
    "node_modules/inner/package.json": json({ name: "inner", version: "1.0.0", ...inner }),
  });

  test("a package that is not installed leaves a warning", async () => {
    const report = await check(container, main);
    expect(verdicts(report)).toEqual(["warning missing-provider"]);
    expect(report.findings[0].assumption.text).toContain("`plugin` is not installed");
  });

  test("an installed package counts only if it depends on the container, at any depth", async () => {
    const [needsInner, needsContainer] = [{ dependencies: { inner: "1" } }, { peerDependencies: { [name]: "*" } }];
    expect(verdicts(await check(container, main, installed(needsInner)))).toEqual(ERROR);
    expect(verdicts(await check(container, main, installed(needsInner, needsContainer)))).toEqual([]);
  });
});

describe("Inversify", () => {
  const { inversify } = CONTAINERS;
  const { ask, register } = inversify;

  test("a module that nothing refers to is named, even beside packages", async () => {
    const module = `import { ContainerModule } from "inversify";
      export const mail = new ContainerModule((bind) => { bind("Mailer").toConstantValue({}); });`;
    const report = await check(inversify, `import "express"; ${ask}`, { "src/mail.ts": module });
    expect(verdicts(report)).toEqual(ERROR);
    expect(report.findings[0].advice.text).toContain("Load `mail` ahead");
  });

  test("two bindings are ambiguous, unless code that was not run may rebind them", async () => {
    const twice = `${register(MAILER)} ${register(MAILER)}`;
    const report = await check(inversify, `${twice} ${ask}`);
    expect(report.findings.map(({ message }) => message)).toEqual([
      "`Orders` asks for `Mailer`, which has more than one provider",
    ]);
    const later = `process.on("ready", () => container.rebind(${MAILER}).toConstantValue({}));`;
    expect(verdicts(await check(inversify, `${twice} ${later} ${ask}`))).toEqual([]);
  });

  test("a guessed version makes a warning of what only version 6 refuses", async () => {
    const unversioned = { ...inversify, dependencies: {} };
    const head = (token) => inversify.head(token).replaceAll(/\binject\b/g, "multiInject");
    expect(verdicts(await check({ ...inversify, head }, ask))).toEqual(ERROR);
    expect(verdicts(await check({ ...unversioned, head }, ask))).toEqual(["warning missing-provider"]);
    expect(verdicts(await check(unversioned, ask))).toEqual(ERROR);
  });
});

describe("Midway", () => {
  const application = (property, imports = "") =>
    checkFiles({
      "package.json": json({ dependencies: { "@midwayjs/core": "3.20.24" } }),
      "tsconfig.json": tsconfig,
      "src/configuration.ts": `import { Configuration } from "@midwayjs/core"; ${imports}
        @Configuration({}) export class Main {}`,
      "src/home.ts": `import { Controller, Inject } from "@midwayjs/core";
        class Mailer {}
        @Controller("/") export class Home { @Inject() ${property}; }`,
    });

  test("a controller's class without @Provide fails on first use, whatever the components", async () => {
    const report = await application("mailer: Mailer", 'import "@midwayjs/koa";');
    expect(verdicts(report)).toEqual(["warning missing-provider"]);
    expect(report.findings[0].explanation).toContain("has no `@Provide()`");
  });

  test("a component may register any name", async () => {
    expect(verdicts(await application("cache: object"))).toEqual(["warning missing-provider"]);
    expect(verdicts(await application("cache: object", 'import "@midwayjs/koa";'))).toEqual([]);
  });
});

test("a function that the entry point exports may be called by a host, and register the token", async () => {
  const { register, ask } = CONTAINERS.tsyringe;
  const setUp = (modifier) => `${modifier} function setUp() { ${register("MAILER")} } ${ask}`;
  expect(verdicts(await check(CONTAINERS.tsyringe, setUp(""), {}, "MAILER"))).toEqual(ERROR);
  const { summary, unresolved } = await check(CONTAINERS.tsyringe, setUp("export"), {}, "MAILER");
  expect([summary.errors, unresolved[0].doubts[0].kind]).toEqual([0, "token-held"]);
});

test("code that was not read may load an Inversify module that nothing else does", async () => {
  const files = {
    "src/mail.ts": `import { ContainerModule } from "inversify"; import { MAILER } from "./tokens";
      export const mail = new ContainerModule((bind) => bind(MAILER).toConstantValue({}));`,
  };
  const main = (line) => `import "./mail"; ${line} container.get(Orders);`;
  expect(verdicts(await check(CONTAINERS.inversify, main(""), files, "MAILER"))).toEqual(ERROR);
  const { summary, unresolved } = await check(
    CONTAINERS.inversify,
    main("container.load(eval(process.env.MODULE));"),
    files,
    "MAILER",
  );
  expect([summary.errors, unresolved[0].doubts[0].kind]).toEqual([0, "token-held"]);
});

test("each cycle that start-up does not reach names the call that would", async () => {
  const cycle = (name) => `@injectable() class ${name} { constructor(self: ${name}) {} }
    function use${name}() { container.resolve(${name}); }`;
  const main = `${CONTAINERS.tsyringe.register(MAILER)} ${CONTAINERS.tsyringe.ask}\n${cycle("A")}\n${cycle("B")}`;
  const { findings } = await check(CONTAINERS.tsyringe, main);
  expect(findings.map(({ line, assumption }) => [assumption.kind, assumption.line - line])).toEqual([
    ["unreached-request", 1],
    ["unreached-request", 1],
  ]);
});
