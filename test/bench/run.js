// npm run bench -- [folder] [--rounds N] [--scale | --growth | --eslint | --packages | --tests]: see docs/performance.md.
import { cpSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { install } from "../conformance/install.js";
import { CLI } from "../support/cli.js";
import { withFolder } from "../support/files.js";
import { CONTAINER_NAMES, servicesProject } from "./containers.js";
import { lintRun, openEditor } from "./eslint.js";
import {
  brokenProject,
  fatalPairsProject,
  layeredProject,
  monorepo,
  scriptedProject,
  tangledProject,
} from "./generate.js";
import { interleave, measure, startWatch } from "./measure.js";

const RIVALS = { madge: "8.0.0", oxlint: "1.98.0" };
/** The cache compares files that have only just been written by content, which a real clone does not need. */
const SETTLE_MS = 3000;

const { values, positionals } = parseArgs({
  options: {
    rounds: { type: "string", default: "11" },
    scale: { type: "boolean" },
    growth: { type: "boolean" },
    eslint: { type: "boolean" },
    packages: { type: "boolean" },
    tests: { type: "boolean" },
  },
  allowPositionals: true,
});
const rounds = Number(values.rounds);

/** `compare` is given each run's time and that of the first. */
function print(results, compare) {
  const [first] = Object.values(results);
  for (const [name, result] of Object.entries(results)) {
    const { seconds, megabytes } = result;
    const memory = Number.isNaN(megabytes) ? "" : `${megabytes.toFixed(0)} MB`;
    const comparison = result === first ? "" : compare(seconds, first.seconds);
    console.log(`${name.padEnd(28)} ${seconds.toFixed(2).padStart(6)} s ${memory.padStart(8)}  ${comparison}`);
  }
}

function sourcesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => /(?<!\.(spec|test|d))\.ts$/.test(path))
    .map((path) => join(folder, path));
}

/** Two edits to the largest file that has a decorated class: a new line in its last method, and a new class. */
function editsIn(folder) {
  const file = sourcesIn(folder)
    .sort((a, b) => statSync(b).size - statSync(a).size)
    .find((path) => /^@\w+\(/m.test(readFileSync(path, "utf8")));
  if (!file) throw new Error(`${folder} has no decorated class`);
  let count = 0;
  const changes = {
    method: (text) => text.replace(/\n {2}\}(?![^]*\n {2}\})/, `\n    void ${count++};$&`),
    class: (text) => `${text}\nexport class Edit${count++} {}\n`,
  };
  const save = (change) => () => writeFileSync(file, change(readFileSync(file, "utf8")));
  return { file, changes, method: save(changes.method), class: save(changes.class) };
}

/**
 * Gives a way to time a run with one export of a module removed: of the first exports of all modules, the class that the
 * most constructors of other files ask for.
 */
function exportRemovalIn(folder) {
  const texts = sourcesIn(folder).map((file) => ({ file, text: readFileSync(file, "utf8") }));
  const asked = texts.flatMap(({ text }) => text.match(/(?<=(?:private|readonly) \w+: )\w+/g) ?? []);
  const firstExport = /(?<=\bexports: \[\s*)(\w+),?/;
  const [best] = texts
    .flatMap((each) => (firstExport.test(each.text) ? { ...each, name: firstExport.exec(each.text)[1] } : []))
    .map((each) => ({ ...each, askers: asked.filter((name) => name === each.name).length }))
    .sort((a, b) => b.askers - a.askers);
  let count = 0;
  return (
    best &&
    ((run) => {
      const saved = readFileSync(best.file, "utf8");
      writeFileSync(best.file, `${saved.replace(firstExport, "")}\nexport class Removal${count++} {}\n`);
      const result = run();
      writeFileSync(best.file, saved);
      return result;
    })
  );
}

const timesTheFirst = (seconds, first) => `${(seconds / first).toFixed(2)} times the first`;
const againstOxlint = (seconds, rival) => `${(seconds / rival).toFixed(2)} of oxlint's time`;

async function benchPlugin({ cwd, folder, cache, edit, oxlint, check }) {
  let count = 0;
  const emptyCache = () => join(cache, String(count++));
  const runs = {
    "cold, --no-cache": () => check("--no-cache"),
    eslint: lintRun(cwd, folder, false, emptyCache),
    "eslint with the plugin": lintRun(cwd, folder, true, emptyCache),
  };
  const whole = await interleave(runs, Math.min(rounds, 5));
  print(whole, () => "");
  const [cold, without, withPlugin] = Object.values(whole).map(({ seconds }) => seconds);
  console.log(`The plugin adds ${((withPlugin - without) / cold).toFixed(2)} times a cold check.`);
  process.env.DI_CYCLES_CACHE = emptyCache();
  const [plain, editor] = [await openEditor(cwd, edit.file, false), await openEditor(cwd, edit.file, true)];
  const typed = {
    "oxlint import/no-cycle": oxlint,
    "editor, without the plugin": () => plain(edit.changes.method),
    "editor, a method edited": () => editor(edit.changes.method),
    "editor, a class added": () => editor(edit.changes.class),
  };
  print(await interleave(typed, rounds), againstOxlint);
}

async function compareWithRivals(cwd, folder, cache) {
  const bin = (name) => join(install(RIVALS), ".bin", name);
  const options = { cwd, env: { ...process.env, DI_CYCLES_CACHE: cache } };
  const check = (...flags) => measure([CLI, "check", folder, ...flags], options);
  const tsconfig = existsSync(join(cwd, "tsconfig.json")) ? ["--ts-config", "tsconfig.json"] : [];
  const edit = editsIn(join(cwd, folder));
  const oxlint = () =>
    measure([bin("oxlint"), "--import-plugin", "-A", "all", "-D", "import/no-cycle", folder], options);
  await sleep(SETTLE_MS);
  if (values.eslint) return benchPlugin({ cwd, folder, cache, edit, oxlint, check });
  check();
  // A run is slower straight after a large one, so each of ours takes turns only with the rival that it is held to.
  const cold = await interleave(
    {
      "madge --circular": () =>
        measure([bin("madge"), "--circular", "--extensions", "ts", ...tsconfig, folder], options),
      "cold, --no-cache": () => check("--no-cache"),
    },
    Math.min(rounds, 5),
  );
  print(cold, (seconds, rival) => `${(rival / seconds).toFixed(1)} times as fast as madge`);

  const cached = {
    "oxlint import/no-cycle": oxlint,
    "a class added": () => (edit.class(), check()),
    "a method edited": () => (edit.method(), check()),
    "nothing changed": () => check(),
  };
  print(await interleave(cached, rounds), againstOxlint);
  const withoutExport = exportRemovalIn(join(cwd, folder));
  if (withoutExport) {
    const runs = { "a clean edit": cached["a class added"], "an export removed": () => withoutExport(check) };
    print(await interleave(runs, Math.min(rounds, 5)), timesTheFirst);
  }
  // A watch would answer the other runs' edits too, and take their processor.
  const watch = await startWatch([CLI, "check", folder, "--watch"], options);
  const watched = {
    "oxlint, beside the watch": oxlint,
    "--watch, a class added": () => watch.answer(edit.class),
    "--watch, a method edited": () => watch.answer(edit.method),
  };
  print(await interleave(watched, rounds).finally(watch.stop), againstOxlint);
}

/** Gives `use` a copy of the project around a folder, without its packages; the folder's path in it; and the original. */
function withCopy(folder, use) {
  let root = folder;
  while (!existsSync(join(root, "package.json")) && dirname(root) !== root) root = dirname(root);
  if (dirname(root) === root) root = folder;
  return withFolder({ ".git/HEAD": "" }, (copy) => {
    cpSync(root, copy, { recursive: true, filter: (path) => !["node_modules", ".git"].includes(basename(path)) });
    return use(copy, relative(root, folder) || ".", root);
  });
}

/** The same project with and without its installed packages, by processor time. */
function benchPackages(folder, cache) {
  const checkIn =
    (cwd, path, ...flags) =>
    () => {
      const result = measure([CLI, "check", path, ...flags], { cwd, env: { ...process.env, DI_CYCLES_CACHE: cache } });
      return { ...result, seconds: result.processorSeconds };
    };
  return withCopy(folder, (bare, path, root) =>
    withCopy(folder, async (installed) => {
      if (!existsSync(join(root, "node_modules"))) throw new Error(`${root} has no node_modules`);
      symlinkSync(join(root, "node_modules"), join(installed, "node_modules"), "junction");
      const pair = (name, ...flags) => ({
        [name]: checkIn(bare, path, ...flags),
        [`${name}, installed`]: checkIn(installed, path, ...flags),
      });
      await sleep(SETTLE_MS);
      print(await interleave(pair("cold", "--no-cache"), rounds), timesTheFirst);
      await interleave(pair("filling the cache"), 1);
      print(await interleave(pair("nothing changed"), rounds), timesTheFirst);
    }),
  );
}

/** The folder is edited, so the project around it is copied first. */
function benchFolder(folder, cache) {
  return values.packages
    ? benchPackages(folder, cache)
    : withCopy(folder, (copy, path) => compareWithRivals(copy, path, cache));
}

function benchScale(generate, unit, sizes) {
  const [small, large] = sizes.map((size) => `${size} ${unit}`);
  const cold = (cwd) => () => measure([CLI, "check", "src", "--no-cache"], { cwd });
  return withFolder(generate(sizes[0]), (smallFolder) =>
    withFolder(generate(sizes[1]), async (largeFolder) => {
      const results = await interleave({ [small]: cold(smallFolder), [large]: cold(largeFolder) }, rounds);
      print(results, (seconds, first) => `${(seconds / first).toFixed(1)} times the time`);
    }),
  );
}

/** Times commands beside a plain check. Each of `rows` is a name, a project and a command, and the first is that check. */
async function benchBeside(rows, runs = {}) {
  if (rows.length === 0) return print(await interleave(runs, rounds), timesTheFirst);
  const [[name, files, command], ...rest] = rows;
  return withFolder(files, (cwd) => {
    const run = () => measure([CLI, ...command.split(" "), "--no-cache"], { cwd });
    return benchBeside(rest, { ...runs, [name]: run });
  });
}

/** An edit to one of 20 applications that share libraries. */
function benchMonorepo(cache) {
  return withFolder(monorepo(20), async (cwd) => {
    const options = { cwd, env: { ...process.env, DI_CYCLES_CACHE: cache } };
    const check = (...flags) => measure([CLI, "check", "src", ...flags], options);
    const edit = editsIn(join(cwd, "src/app7")).class;
    const cold = { "20 applications, cold": () => check("--no-cache") };
    await sleep(SETTLE_MS);
    check();
    print(await interleave({ ...cold, "one of them edited": () => (edit(), check()) }, rounds), timesTheFirst);
    const watch = await startWatch([CLI, "check", "src", "--watch"], options);
    const watched = { ...cold, "--watch, one of them edited": () => watch.answer(edit) };
    print(await interleave(watched, rounds).finally(watch.stop), timesTheFirst);
  });
}

const folder = positionals[0] && resolve(process.env.INIT_CWD ?? ".", positionals[0]);
if (values.tests) {
  if (!folder) throw new Error("--tests takes the folder of a project with specs");
  const cold = (flag) => measure([CLI, "check", ".", "--no-cache", flag], { cwd: folder });
  const runs = { "cold, --no-cache": () => cold("--no-tests"), "with --tests": () => cold("--tests") };
  print(await interleave(runs, rounds), timesTheFirst);
} else if (values.growth) {
  const tangle = tangledProject(300);
  await benchBeside([
    ["a tangle of 300, check", tangle, "check"],
    ["untangle", tangle, "untangle"],
    ["the graph page", tangle, "graph --format html"],
  ]);
  await benchBeside([
    ["20 errors, check", fatalPairsProject(20), "check"],
    ["200 errors, --fix-dry-run", fatalPairsProject(200), "check --fix-dry-run"],
  ]);
  await benchBeside([
    ["1 script", scriptedProject(1), "check"],
    ["100 scripts", scriptedProject(100), "check"],
  ]);
  await withFolder({}, benchMonorepo);
} else if (values.scale) {
  await benchScale(layeredProject, "files", [2500, 25_000]);
  await benchScale(tangledProject, "in one tangle", [500, 5000]);
  await benchScale(brokenProject, "missing providers", [200, 2000]);
  for (const container of CONTAINER_NAMES)
    await benchScale((size) => servicesProject(container, size), `services, ${container}`, [500, 5000]);
} else {
  if (values.packages && !folder) throw new Error("--packages needs the folder of an installed project");
  await withFolder({}, (cache) =>
    folder
      ? benchFolder(folder, cache)
      : withFolder(layeredProject(2500), (cwd) => compareWithRivals(cwd, "src", cache)),
  );
}
