// Turns declarations into files by adding the imports that they need. The order of those imports, and
// whether they go through a barrel, are drawn at random, because they decide the order of loading.
import { posix } from "node:path";

const MAIN = "src/main.ts";
const REF = "src/ref.ts";
const EXPORT = /^export (?:abstract )?(class|const|function|interface|type) (\w+)/gm;

function specifier(from, to) {
  const path = posix.relative(posix.dirname(from), to).replace(/\.ts$/, ".js");
  return path.startsWith("../") ? path : `./${path}`;
}

/** Where each name comes from: `{ file }` or `{ from: package }`. In `library`, "type X" is a type. */
function originsOf(bodies, library) {
  const origins = new Map();
  for (const [from, names] of Object.entries(library)) {
    for (const name of names) origins.set(name.replace("type ", ""), { from, isType: name.startsWith("type ") });
  }
  for (const [file, body] of bodies) {
    for (const [, kind, name] of body.matchAll(EXPORT)) {
      origins.set(name, { file, isType: kind === "type" || kind === "interface" });
    }
  }
  return origins;
}

/** Maps each name in the code to whether it is only ever used as a type. Keys and members are no names. */
function namesIn(body) {
  const uses = new Map();
  for (const [, marker, name] of body.replace(/"[^"\n]*"/g, "").matchAll(/(?<![.\w])(type:)?(\w+)(?![\w:]|!:)/g)) {
    uses.set(name, Boolean(marker) && uses.get(name) !== false);
  }
  return uses;
}

function importsOf(draw, file, body, { origins, barrelOf, sideEffects, root }) {
  const statements = new Map();
  for (const [name, usedAsType] of namesIn(body)) {
    const origin = origins.get(name);
    if (!origin || origin.file === file) continue;
    const barrel = barrelOf.get(origin.file);
    const from = origin.from ?? specifier(file, barrel && draw.chance(0.5) ? barrel : origin.file);
    const keyword = usedAsType || origin.isType ? "import type" : "import";
    const key = `${keyword} ${from}`;
    statements.set(key, { keyword, from, names: [...(statements.get(key)?.names ?? []), name].sort() });
  }
  const lines = [...statements.values()].map(
    ({ keyword, from, names }) => `${keyword} { ${names.join(", ")} } from "${from}";`,
  );
  const loads = file === MAIN ? sideEffects.map((target) => specifier(file, target)) : [];
  lines.push(...new Set(loads.filter((from) => !statements.has(`import ${from}`)).map((from) => `import "${from}";`)));
  const isLocal = (line) => line.includes('".');
  const isRoot = (line) => line.includes(`{ ${root} }`);
  const local = draw.shuffle(lines.filter(isLocal)).sort((a, b) => isRoot(b) - isRoot(a));
  return [...lines.filter((line) => !isLocal(line)), ...local];
}

function barrelSource(draw, barrel, members, bodies) {
  const byName = draw.chance(0.3);
  const names = (file) => [...bodies.get(file).matchAll(EXPORT)].map(([, , name]) => name).join(", ");
  const line = (file) => `export ${byName ? `{ ${names(file)} }` : "*"} from "${specifier(barrel, file)}";\n`;
  return draw.shuffle(members).map(line).join("");
}

/**
 * `declarations` is a list of `[file, text]`. Main imports `polyfill` first, the name `root` before its
 * other own files, and each file of `sideEffects` even if it uses nothing from it.
 * With `barrels`, every folder under src/ gets an index.ts.
 */
export function assemble(draw, { declarations, library, barrels, polyfill, root, sideEffects = [] }) {
  const bodies = new Map();
  for (const [file, text] of declarations.filter(([, text]) => text)) {
    bodies.set(file, bodies.has(file) ? `${bodies.get(file)}\n\n${text}` : text);
  }
  if ([...bodies.values()].some((body) => body.includes("Ref<"))) bodies.set(REF, "export type Ref<T> = T;");
  const nested = barrels ? [...bodies.keys()].filter((file) => posix.dirname(file) !== "src") : [];
  const barrelOf = new Map(nested.map((file) => [file, `${posix.dirname(file)}/index.ts`]));
  const context = { origins: originsOf(bodies, library), barrelOf, sideEffects, root };

  const files = {};
  for (const [file, body] of bodies) {
    const imports = importsOf(draw, file, body, context);
    if (file === MAIN && polyfill) imports.unshift(`import "${polyfill}";`);
    files[file] = `${imports.length ? `${imports.join("\n")}\n\n` : ""}${body.replace(/\btype:(?=\w)/g, "")}\n`;
  }
  for (const barrel of new Set(barrelOf.values())) {
    files[barrel] = barrelSource(
      draw,
      barrel,
      nested.filter((file) => barrelOf.get(file) === barrel),
      bodies,
    );
  }
  return files;
}
