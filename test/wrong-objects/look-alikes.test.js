// Forms from real applications that resemble a fault, and are none.
import { expect, test } from "vitest";
import { checkFiles, verdicts } from "../support/check.js";
import { readScenario } from "../support/scenarios.js";

test.each([
  [
    "a public collection that the constructor fills",
    "angular/lazy-module-provides-service-again",
    "src/shared.ts",
    ["string[] = [];", 'string[] = [];\n  constructor() { this.items.push("bag"); }'],
  ],
  [
    "a request-scoped class whose base, from a package, may allow a downgrade",
    "midway/scope-singleton-injects-request",
    "src/reports.ts",
    [/@Provide\(\)\s*export class Formatter/, 'import { Base } from "a-framework";\n$& extends Base'],
  ],
  [
    "a singleton's factory that makes a child container for itself",
    "inversify/scope-singleton-keeps-first-child",
    "src/handle.ts",
    [
      "root.bind(Greeter).toSelf().inSingletonScope();",
      `const greeterOf = (name) => {
        const own = new Container({ parent: root });
        own.bind("Name").toConstantValue(name);
        return new Greeter(own.get("Name"));
      };
      root.bind(Greeter).toDynamicValue(() => [greeterOf("a"), greeterOf("b")][0]).inSingletonScope();`,
    ],
  ],
  [
    "parameter types that are recorded by hand",
    "nestjs/parameter-no-decorator-used-in-hook",
    "src/app.module.ts",
    ["@Module(", 'Reflect.defineMetadata("design:paramtypes", [Settings], Mailer);\n@Module('],
  ],
  [
    "modules that NestJS is told to compare by their content",
    "nestjs/instance-dynamic-module-twice",
    "src/main.ts",
    ["logger: false", 'moduleIdGeneratorAlgorithm: "deep-hash"'],
  ],
])("%s", async (_, scenario, path, [old, edited]) => {
  const { files } = readScenario(scenario);
  expect(verdicts(await checkFiles(files))).toHaveLength(1);
  expect(verdicts(await checkFiles({ ...files, [path]: files[path].replace(old, edited) }))).toEqual([]);
});
