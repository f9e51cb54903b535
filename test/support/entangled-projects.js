// Random NestJS projects whose entry points enter the same files in different orders, and whose files change each other.
import fc from "fast-check";

const FILES = 7;

/** Statements for file `n`, which may use the names of file `k`. Most do something that sharing must notice. */
const STATEMENTS = [
  (n, k) => `list${k}.push(Service${n});`,
  (n, k) => `list${n}.push(...list${k});`,
  (n, k) => `list${k}.length = 0;`,
  (n, k) => `options${k}.extra = Service${n};`,
  (n, k) => `delete options${k}.isOn;`,
  (n, k) => `Object.assign(options${k}, { isOn: false });`,
  (n, k) => `Object.freeze(options${k});`,
  (n, k) => `Object.defineProperty(options${k}, "isOn", { get: () => false });`,
  (n, k) => `options${k}[process.env.KEY!] = 1;`,
  (n, k) => `if (options${k}.isOn) list${n}.push(Service${k});`,
  (n, k) => `if (process.env.FLAG${n}) list${n}.push(Service${k}); else if (process.env.OTHER) throw new Error();`,
  (n, k) => `table${k}.set("key", Service${n});`,
  (n, k) => `list${n}.push(...table${k}.values());`,
  (n, k) => `count${n} = next${k}();`,
  (n, k) => `if (count${k} > 0) list${n}.push(Service${k});`,
  (n, k) => `(next${k} as any).mark = Service${n};`,
  (n, k) => `Injectable({ scope: Scope.REQUEST })(Service${k});`,
  (n, k) => `Service${k}.prototype.run = () => Service${n};`,
  (n, k) => `Service${k}.instance = new Service${n}();`,
  (n, k) => `Reflect.defineMetadata("providers", [Service${n}], Module${k});`,
  (n, k) => `Reflect.defineMetadata("design:paramtypes", [Service${n}], Service${k});`,
  (n) => `(globalThis as any).shared = list${n};`,
  (n) => `(globalThis as any).shared?.push(Service${n});`,
  (n, k) => `merge(options${k}, { other: Service${n} });`,
  (n, k) => `emitter${k}.on("event", () => list${n}.push(Service${k}));`,
  (n, k) => `emitter${k}.emit("event");`,
  (n, k) => `emitter${k}.written = ${n};`,
  (n, k) => `setTimeout(() => next${k}());`,
  (n, k) => `void (async () => { await 0; list${k}.push(Service${n}); })();`,
  (n, k) => `try { merge(); list${n}.push(Service${k}); } catch {}`,
  (n, k) => `list${n}.push(class extends Service${k} {});`,
  (n, k) => `list${n}.push(mix${k}(Service${n}));`,
  (n, k) => `{ @marked${k} class Inner { constructor(other: Service${k}) {} } list${n}.push(Inner); }`,
  (n, k) => `list${n}.push(require("./file${k}").Service${k});`,
  (n, k) => `options${n}.later = next${k}.bind(undefined);`,
  (n, k) => `options${k}.later?.();`,
];

/** What a constructor does to another file, after loading is over. */
const BODIES = [() => "", (k) => `next${k}();`, (k) => `list${k}.pop();`, (k) => `options${k}.isOn = false;`];

const NAMES = ["list", "options", "table", "count", "next", "emitter", "mix", "marked", "Service", "Module"];

const index = fc.nat(FILES - 1);
const files = fc.record({
  injects: fc.option(index, { freq: 3 }),
  isDeferred: fc.boolean(),
  imports: fc.option(index, { freq: 2 }),
  usesBarrel: fc.nat(7).map((draw) => draw === 0),
  statements: fc.array(fc.tuple(fc.nat(STATEMENTS.length - 1), index), { maxLength: 2 }),
  body: fc.tuple(fc.nat(BODIES.length - 1), index),
});

function fileOf({ injects, isDeferred, imports, usesBarrel, statements, body }, n) {
  // Code names an earlier file, so that most of it runs on names that are set. Types may name any.
  const earlier = (k) => k % Math.max(n, 1);
  const inject = isDeferred ? `@Inject(forwardRef(() => Service${injects})) ` : "";
  const code = `export const list${n}: any[] = [];
export const options${n}: any = { isOn: true };
export const table${n} = new Map();
export const emitter${n}: any = new EventEmitter();
export const marked${n} = applyDecorators(Injectable());
export let count${n} = 0;
export function next${n}() { return ++count${n}; }
export const mix${n} = (base: any) => { @Injectable() class Mixed extends base {} return Mixed; };
@Injectable() export class Service${n} {
  constructor(${injects === null ? "" : `${inject}other: Service${injects}, `}ref?: ModuleRef) { ${BODIES[body[0]](earlier(body[1]))} }
}
${statements.map(([which, k]) => STATEMENTS[which](n, earlier(k))).join("\n")}
@Module({
  imports: [${imports === null ? "" : `forwardRef(() => Module${imports})`}],
  providers: [Service${n}, ...list${n}],
  exports: [Service${n}],
}) export class Module${n} {}
`;
  return withImports(code, n, usesBarrel);
}

/** `own` is the number of the file that holds the code. */
function withImports(code, own, usesBarrel) {
  const lines = Array.from({ length: FILES }, (_, k) => {
    const used = NAMES.map((name) => name + k).filter((name) => k !== own && new RegExp(`\\b${name}\\b`).test(code));
    return used.length > 0 ? `import { ${used.join(", ")} } from "./${usesBarrel ? "barrel" : `file${k}`}";\n` : "";
  });
  return `import { applyDecorators, forwardRef, Inject, Injectable, Module, Scope } from "@nestjs/common";
import { ModuleRef } from "@nestjs/core";
import { EventEmitter } from "events";
import { merge } from "other";
${lines.join("")}${code}`;
}

function entryOf(order) {
  return `import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
${order.map((k) => `import { Module${k} } from "./file${k}";`).join("\n")}
@Module({ imports: [${order.map((k) => `Module${k}`)}] }) class AppModule {}
void NestFactory.createApplicationContext(AppModule);
`;
}

/** Gives `{ path: text }`. */
export const entangledProjects = fc
  .record({
    own: fc.array(files, { minLength: FILES, maxLength: FILES }),
    entries: fc.array(fc.uniqueArray(index, { minLength: 2, maxLength: 5 }), { minLength: 6, maxLength: 6 }),
  })
  .map(({ own, entries }) => ({
    ...Object.fromEntries(own.map((file, n) => [`src/file${n}.ts`, fileOf(file, n)])),
    ...Object.fromEntries(entries.map((order, n) => [n === 0 ? "src/main.ts" : `src/script${n}.ts`, entryOf(order)])),
    "src/barrel.ts": own.map((_, n) => `export * from "./file${n}";\n`).join(""),
  }));

const SCRIPT_STATEMENTS = [...STATEMENTS, ...Array(12).fill((_, k) => `app.get(Service${k});`)];

function scriptOf([which, n, k]) {
  const code = `async function run() {
  const app = await NestFactory.createApplicationContext(AppModule);
  ${SCRIPT_STATEMENTS[which](n, k)}
}
void run();
`;
  return `import { NestFactory } from "@nestjs/core";\nimport { AppModule } from "./app.module";\n${withImports(code)}`;
}

/** Gives `{ path: text }` for one application, and scripts that each start it and do one thing more. */
export const scriptedProjects = fc
  .record({
    own: fc.array(files, { minLength: FILES, maxLength: FILES }),
    scripts: fc.array(fc.tuple(fc.nat(SCRIPT_STATEMENTS.length - 1), index, index), { minLength: 12, maxLength: 12 }),
  })
  .map(({ own, scripts }) => ({
    // An early read, or background work, in any file would keep all the scripts apart.
    ...Object.fromEntries(
      own.map((file, n) => [
        `src/file${n}.ts`,
        fileOf(
          { ...file, usesBarrel: false, imports: null, isDeferred: true, statements: file.statements.slice(1) },
          n,
        ),
      ]),
    ),
    ...Object.fromEntries(
      scripts.map((script, n) => [n === 0 ? "src/main.ts" : `src/script${n}.ts`, scriptOf(script)]),
    ),
    "src/app.module.ts": withImports(
      `@Module({ imports: [${own.map((_, n) => `Module${n}`)}] }) export class AppModule {}`,
    ),
  }));
