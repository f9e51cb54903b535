// The modules that no entry point starts are read on top of the largest application, with the files that bear on them.
import { afterEach, expect, test, vi } from "vitest";
import { createAnalyzer } from "../src/index.js";
import { Program } from "../src/interpreter/program.js";
import { layOut } from "./support/lay-out.js";
import { application } from "./support/scenarios.js";

afterEach(() => vi.restoreAllMocks());

const NEST = 'import { Inject, Injectable, Module } from "@nestjs/common";\n';
const PING = '@Injectable() export class Ping { constructor(@Inject("bus") bus: any) {} }';
const main = (before = "") => `${before}import { NestFactory } from "@nestjs/core";
import { AppModule } from "./app.module";
void NestFactory.create(AppModule);`;

/** The application in `small` imports `extra.ts`, and nothing imports the module that lists the registry. */
function checkWith(extra) {
  const fillers = [1, 2, 3, 4, 5].map((n) => `class Filler${n} {}`).join("\n");
  const { files } = application("nestjs", {
    "src/main.ts": main(),
    "src/app.module.ts": `${NEST}${fillers}\n@Module({}) export class AppModule {}`,
    "src/small/main.ts": main('import "./extra";\n'),
    "src/small/app.module.ts": `${NEST}@Module({}) export class AppModule {}`,
    "src/small/extra.ts": `${NEST}import { Handler, handlers } from "../registry";\n${extra}`,
    "src/registry.ts": "export const handlers = [];\nexport const Handler = (target) => void handlers.push(target);",
    "src/bus.module.ts": `${NEST}import { handlers } from "./registry";
@Module({ providers: [...handlers, { provide: "bus", useFactory: (...all) => all, inject: handlers }] }) export class Bus {}`,
  });
  const { findings } = createAnalyzer({ cwd: layOut(files), paths: ["src"], cache: false }).check();
  return findings.map(({ rule, severity }) => `${severity} ${rule}`);
}

test.each([
  ["a decorator", `@Handler ${PING}`],
  ["a statement", `${PING}\nhandlers.push(Ping);`],
  [
    "no registry, but a module of its own",
    '@Module({ providers: [{ provide: "a", useExisting: "b" }, { provide: "b", useExisting: "a" }] }) export class Spare {}',
  ],
])("a smaller application's file is loaded for a fault that comes by %s", (_, extra) => {
  expect(checkWith(extra)).toEqual(["warning fatal-cycle"]);
});

test("a smaller application's file that leaves nothing over is not loaded again", () => {
  const load = vi.spyOn(Program.prototype, "load");
  expect(checkWith("export class Plain {}")).toEqual([]);
  const loaded = load.mock.calls.map(([{ path }]) => path.slice(path.lastIndexOf("src")));
  expect(loaded.filter((path) => path.includes("small"))).toEqual(["src/small/main.ts"]);
});
