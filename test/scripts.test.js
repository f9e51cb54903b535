import fc from "fast-check";
import { relative } from "node:path";
import { describe, expect, test } from "vitest";
import { openSources } from "../src/analysis/open-sources.js";
import { LIMITS } from "../src/base/limits.js";
import { toPosix } from "../src/workspace/workspace.js";
import { json } from "./support/files.js";
import { layOut } from "./support/lay-out.js";

function open(scripts, files = {}) {
  const cwd = layOut({ ".git/HEAD": "", "package.json": json({ scripts }), ...files });
  const { project } = openSources({ cwd });
  const shown = (path) => toPosix(relative(cwd, path)) || ".";
  return { cwd, project, shown, scripts: project.scripts.of(project.packages.at(cwd)) };
}

/** The commands of the script `a`, each as "folder: words". */
function commandsOf(scripts, files) {
  const opened = open(scripts, files);
  return opened.scripts
    .find(({ name }) => name === "a")
    .commands.filter(({ words }) => words.length > 0)
    .map(({ directory, words }) => `${opened.shown(directory)}: ${words.join(" ")}`);
}

const SERVER = { "server/package.json": json({ scripts: { b: "swc" } }) };

describe("commands", () => {
  test.each([
    [{ a: "cd dist && npm run a" }, []],
    [{ a: "tsc && cd src && npm run a" }, [".: tsc"], { "src/main.ts": "" }],
    [{ a: "cd src && yarn b", b: "tsc" }, [".: tsc"], { "src/main.ts": "" }],
    [{ a: "npm publish && pnpm publish", publish: "tsc" }, [".: npm publish", ".: pnpm publish"]],
    [{ a: "cd x && sh ../a.sh" }, ["x: sh ../a.sh", "x/x: sh ../a.sh"], { "a.sh": "cd x; sh ../a.sh" }],
    [{ a: "npm run a -- again" }, []],
    [{ a: "(cd web && vite) && tsc > log 2>&1" }, ["web: vite", ".: tsc"]],
    [{ a: "cd web && vite & tsc" }, ["web: vite", ".: tsc"]],
    [{ a: 'if [ -n "$CI" ]; then tsc; else swc; fi # babel' }, [".: [ -n $CI ]", ".: tsc", ".: swc"]],
    [{ a: "sh a.sh" }, [".: sh a.sh", ".: cat", ".: tsc"], { "a.sh": "cat <<END\nswc src\nEND\ntsc" }],
    [{ a: "yarn b one && npm run b -- two", b: "nest build" }, [".: nest build one", ".: nest build two"]],
    [{ a: "npm --prefix server run b; yarn --cwd=server b", b: "tsc" }, ["server: swc", "server: swc"], SERVER],
    [{ a: "npm run b -w server; pnpm -r b; yarn workspace server b", b: "tsc" }, []],
    [{ a: "nodemon --watch src --exec npm run b", b: "tsx" }, [".: tsx"]],
    [{ a: "nodemon" }, [".: tsx main.ts"], { "nodemon.json": json({ exec: "tsx main.ts" }) }],
    [{ a: "node -e 'swc src'" }, [".: node -e swc src"]],
    [{ a: "tsc 'unclosed" }, [".: tsc unclosed"]],
  ])("%j", (scripts, expected, files) => {
    expect(commandsOf(scripts, files)).toEqual(expected);
  });
});

test.each([
  [{ start: "node --max-old-space-size 4096 dist/main" }, ["dist/main"]],
  [{ start: "cd dist && node --inspect main" }, ["dist/main"]],
  [{ start: "tsc-watch --onSuccess 'node dist/main.js'" }, ["dist/main.js"]],
  [{ start: "node -r ts-node/register -r ./set-up src/main.ts" }, ["set-up", "src/main.ts"]],
  [{ start: "cross-env NODE_OPTIONS='-r ./set-up' npm run b", b: "node ." }, ["set-up", "."]],
  [{ start: "export NODE_OPTIONS='-r ./set-up'; bun run main.ts" }, ["set-up", "main.ts"]],
])("%j launches %j", (manifestScripts, expected) => {
  const { scripts, shown } = open(manifestScripts);
  expect(scripts[0].launches.flatMap(({ file, preloads }) => [...preloads, file].map(shown))).toEqual(expected);
});

test("scripts are ranked by their names", () => {
  const names = ["test", "seed", "build", "build:prod", "dev", "start", "start:prod"];
  const { scripts } = open(Object.fromEntries(names.map((name) => [name, "x"])));
  expect(scripts.map(({ name }) => name)).toEqual([
    "start:prod",
    "start",
    "dev",
    "build:prod",
    "build",
    "seed",
    "test",
  ]);
});

test("scripts that multiply stop at the limit, with a notice", () => {
  const doubling = Array.from({ length: 60 }, (_, index) => [`s${index}`, `yarn s${index + 1}; yarn s${index + 1}`]);
  const { project, scripts } = open(Object.fromEntries(doubling));
  expect(scripts[0].commands.length).toBeLessThanOrEqual(2 * LIMITS.scriptCalls.most);
  expect(project.workspace.notices).toMatchObject([{ limit: "scriptCalls" }]);
});

test("no script crashes the reader, or leads to more commands than the limit allows", () => {
  const pieces = [
    ..."npm,yarn,bun,run,run-s,nodemon,-x,--,--prefix,a,b,*,npm:*,cd,..,dist,a.sh,export,X=1,if,then,fi".split(","),
    ...["&&", ";", "|", "&", "(", ")", "{", "}", "'", '"', "`", "$(", "${", "<<", "\\", "\n", "#", "\0", "[", "!("],
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 20, size: "max" }).map((words) => words.join(" "));
  const { cwd, project } = open({ a: "cd dist; yarn b", b: "sh a.sh" }, { "a.sh": "cd dist/..; run-s '*'" });
  fc.assert(
    fc.property(text, (line) => {
      const commands = project.scripts.commandsOf(line, cwd, "script");
      expect(commands.length).toBeLessThanOrEqual(20 * LIMITS.scriptCalls.most);
    }),
    { seed: 1, numRuns: 1000 },
  );
  for (const piece of pieces) {
    const commands = project.scripts.commandsOf(`${piece} `.repeat(500), cwd, "script");
    expect(commands.length).toBeLessThanOrEqual(500 + 20 * LIMITS.scriptCalls.most);
  }
});
