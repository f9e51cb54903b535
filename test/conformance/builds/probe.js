// A program that prints what its build did to it. Each trait is named as in `Build`.

const marks = (name, declaration) => `import { loaded } from "./probe.js";\nloaded.add("${name}");\n${declaration}\n`;

const PROBE = `export const traits: Record<string, unknown> = {};
export const loaded = new Set<string>();
export const types: unknown[] = [];
(Reflect as any).metadata = (key: string, value: unknown[]) => () => {
  if (key === "design:paramtypes") types.push(...value);
};
export function marked(_: unknown): void {}
export function attempt(read: () => unknown): string {
  try {
    return read() === undefined ? "undefined" : "set";
  } catch {
    return "throws";
  }
}
`;

const FIRST = `import { attempt, marked, traits } from "./probe.js";
import "./second.js";
traits.hasDeadZone = attempt(() => Later) === "throws";
@marked export class First {}
@marked export class Later {}
`;

const SECOND = `import { attempt, traits } from "./probe.js";
import { First } from "./first.js";
traits.earlyImport = attempt(() => First);
`;

const MAIN = `import { loaded, marked, traits, types } from "./probe.js";
import "./first.js";
import { Unused } from "./unused.js";
// @ts-ignore
import { Shape } from "./shapes.js";
import { Optional } from "./optional.js";
traits.hoistsImports = loaded.has("late");
import "./late.js";

export type Alias = Unused;
@marked export class Holder {
  // @ts-ignore
  constructor(_shape: Shape, _optional: Optional | undefined) {}
}

traits.keepsImports = loaded.has("unused");
traits.emitsMetadata = types.length > 0;
if (traits.emitsMetadata) traits.seesThroughNullable = types[1] !== Object;
if (traits.emitsMetadata && !traits.keepsImports) traits.compilesFilesAlone = loaded.has("shapes");
console.log("TRAITS " + JSON.stringify(traits));
`;

export function probeFiles({ decorators = true, extension = ".js" } = {}) {
  const files = {
    "src/main.ts": MAIN,
    "src/probe.ts": PROBE,
    "src/first.ts": FIRST,
    "src/second.ts": SECOND,
    "src/unused.ts": marks("unused", "export class Unused {}"),
    // The interface hides a value of its name, so that an import which is kept can still be linked.
    "src/shapes.ts": marks("shapes", 'export interface Shape {}\nexport * from "./shape-value.js";'),
    "src/shape-value.ts": "export const Shape = 0;\n",
    "src/optional.ts": marks("optional", "export class Optional {}"),
    "src/late.ts": marks("late", ""),
  };
  const adapt = (text) => text.replaceAll('.js"', `${extension}"`).replaceAll("@marked ", decorators ? "$&" : "");
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path, adapt(text)]));
}
