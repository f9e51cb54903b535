import fc from "fast-check";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openSources } from "../src/analysis/open-sources.js";
import { Toolchain } from "../src/toolchain/toolchain.js";
import { createFolder, json, removeFolder } from "./support/files.js";

const SEEDED = { seed: Number(process.env.SEED ?? 23), numRuns: Number(process.env.RUNS ?? 60) };

/** Asks all that the analysis asks of a project's settings. Gives the entry point's build, and the limits that were met. */
function read(files) {
  const cwd = createFolder({
    ".git/HEAD": "",
    "src/main.ts": "",
    "libs/kit/package.json": json({ name: "kit" }),
    ...files,
  });
  try {
    const { project, factsProvider } = openSources({ cwd });
    const toolchain = new Toolchain(project, (path) => factsProvider(path, project.workspace));
    const entry = join(cwd, "src/main.ts");
    for (const specifier of ["kit", "kit/dist/a", "@/a", "#a", "./a"]) project.resolver.resolve(specifier, entry);
    project.packages.isAtLeast("kit", cwd, "1.0.0");
    const { description } = toolchain.buildsUnder(toolchain.application(entry).likeliest, entry)(entry);
    return { description, limits: project.workspace.notices.flatMap(({ limit }) => limit ?? []) };
  } finally {
    removeFolder(cwd);
  }
}

const KEYS =
  `scripts build start dependencies kit workspaces packages main exports imports #a . compilerOptions paths @/*
  baseUrl outDir rootDir rootDirs extends include files references path projects root sourceRoot architect targets
  targetDefaults filter executor command commands options builder webpack type jsc target module tsConfig nx tags name
  alias entry loader use ssr __proto__ constructor`.split(/\s+/);
const TEXTS = [
  ...["", ".", "..", "/", "*", "**", "!", "[", "(", "\0", "src", "src/main.ts", "libs/*", "./tsconfig.json", "swc"],
  ...["nest build", "rspack", "vite build", "@nx/js:swc", "@nx/rspack:rspack", "builtin:swc-loader", "ts-loader"],
  ...[
    "workspace:",
    "workspace:.",
    "workspace:kit@*",
    "file:..",
    "npm:@",
    "catalog:",
    ">=1 <0",
    "1.x || *",
    "a".repeat(70_000),
  ],
];
const { object: settings } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...TEXTS, null, true, false, 0),
    fc.array(tie("value"), { maxLength: 3 }),
    { weight: 2, arbitrary: tie("object") },
  ),
  object: fc.dictionary(fc.constantFrom(...KEYS), tie("value"), { maxKeys: 12, size: "max" }),
}));

/** Sound settings for each tool, into which random values are planted. */
const SOUND = {
  "package.json": {
    scripts: { build: "nest build" },
    workspaces: ["libs/*"],
    dependencies: { kit: "*" },
    imports: { "#a": "./a" },
  },
  "libs/kit/package.json": { name: "kit", main: "dist/index.js", exports: { "./*": "./*" } },
  "tsconfig.json": {
    extends: [],
    compilerOptions: { paths: { "@/*": ["src/*"] }, outDir: "dist", target: "es2022" },
    include: ["src"],
  },
  "nest-cli.json": {
    compilerOptions: { builder: { type: "rspack", options: { configPath: "rspack.config.js" } } },
    projects: { a: { root: "" } },
  },
  "angular.json": { projects: { a: { root: "web", architect: { build: { builder: "@angular/build:application" } } } } },
  "nx.json": { targetDefaults: { build: [{ filter: { projects: ["*"] }, command: "nest build" }] } },
  "project.json": { name: "a", tags: ["b"], targets: { build: { options: { cwd: "." } } } },
  ".swcrc": { jsc: { target: "es2022" } },
  "package-lock.json": { packages: { "node_modules/kit": { version: "1.0.0" } } },
  "rspack.config.js": { entry: "src/main.ts", target: "node20", loader: "builtin:swc-loader", alias: { "@": "src" } },
};

/** The value, with some of its parts replaced at random. */
function mutated(value) {
  const replaced = fc.oneof(fc.constantFrom(...TEXTS, null, true, 0, []), settings);
  const parts = Array.isArray(value)
    ? fc.tuple(...value.map(mutated))
    : typeof value === "object"
      ? fc.record(Object.fromEntries(Object.entries(value).map(([key, part]) => [key, mutated(part)])))
      : fc.constant(value);
  return fc.oneof({ weight: 7, arbitrary: parts }, replaced);
}

test("no value in a settings file crashes its reader", () => {
  const projects = fc.record(Object.fromEntries(Object.entries(SOUND).map(([name, value]) => [name, mutated(value)])));
  const property = fc.property(projects, (project) => {
    const files = Object.entries(project).map(([name, value]) => [
      name,
      (name.endsWith(".js") ? "export default " : "") + json(value),
    ]);
    expect(read(Object.fromEntries(files)).description).toMatch(/\(.+\)$/);
  });
  fc.assert(property, SEEDED);
});

test("no text in a lock file or a page crashes its reader, however often it is repeated", () => {
  const parts = [
    "kit@*:",
    "\n",
    "  ",
    "version",
    ":",
    '"',
    "'",
    "1.0",
    "@",
    "importers:",
    ".:",
    "dependencies:",
    "kit:",
    "---",
    "<script ",
    "src=",
  ];
  const texts = fc.tuple(fc.array(fc.constantFrom(...parts), { maxLength: 12 }), fc.constantFrom(1, 1, 10_000));
  const manifest = json({ scripts: { build: "vite build" }, dependencies: { kit: "*" } });
  const property = fc.property(texts, ([some, count]) => {
    const text = some.join("").repeat(count);
    const files = { "package.json": manifest, "yarn.lock": text, "pnpm-lock.yaml": text, "index.html": text };
    expect(read(files).description).toMatch(/\(.+\)$/);
  });
  fc.assert(property, { ...SEEDED, numRuns: SEEDED.numRuns / 2 });
});

const chain = (length, link) => Array.from({ length }, (_, index) => link(index, index + 1));

test.each([
  ["double at each step", chain(60, (own, next) => `const c${own} = [c${next}, c${next}];`)],
  ["form a long chain", chain(5000, (own, next) => `const c${own} = c${next};`)],
])("constants of a bundler's config that %s stop at the limit", (_, lines) => {
  const config = `${lines.join("\n")}\nexport default { entry: c0 };`;
  const { limits } = read({ "package.json": json({ scripts: { build: "webpack" } }), "webpack.config.js": config });
  expect(limits).toEqual(["configSteps"]);
});

// Reading each base once for every way to it would not end.
test("tsconfigs that share their bases are read once each", () => {
  const bases = chain(60, (own, next) => [`t${own}.json`, json({ extends: [`./t${next}`, `./t${next}.json`] })]);
  const last = json({ compilerOptions: { module: "esnext" } });
  const files = { ...Object.fromEntries(bases), "t60.json": last, "tsconfig.json": json({ extends: "./t0" }) };
  expect(read(files).description).toBe("tsc (an unknown bundler)");
});
