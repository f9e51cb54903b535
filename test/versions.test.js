import { join } from "node:path";
import { expect, test } from "vitest";
import { disk } from "../src/workspace/fs/file-system.js";
import { openProject } from "../src/workspace/project.js";
import { json } from "./support/files.js";
import { layOut } from "./support/lay-out.js";

const NAME = "@acme/di";

function packagesWith(range, files) {
  const member = json({ name: "api", dependencies: { [NAME]: range } });
  const cwd = layOut({ ".git/HEAD": "", "apps/api/package.json": member, ...files });
  return { packages: openProject(disk, cwd).packages, directory: join(cwd, "apps/api") };
}

const pnpmEntry = (member, version) =>
  `  ${member}:\n    dependencies:\n      '${NAME}':\n        specifier: ^2.0.0\n        version: ${version}\n\n`;
const pnpmLock = `importers:\n\n${pnpmEntry(".", "2.1.0")}${pnpmEntry("apps/api", "2.3.4(rxjs@7.8.2)")}packages:\n`;
const npmLock = json({
  packages: { [`node_modules/${NAME}`]: { version: "2.1.0" }, [`apps/api/node_modules/${NAME}`]: { version: "2.3.4" } },
});
const installed = (version) => ({ [`node_modules/${NAME}/package.json`]: json({ version }) });

test.each([
  [
    "the install, before the lock file",
    "^2.0.0",
    { ...installed("2.3.4"), "yarn.lock": `"${NAME}@^2.0.0":\n  version "2.0.0"\n` },
  ],
  ["the lock file, if the install is stale", "^2.0.0", { ...installed("1.9.0"), "package-lock.json": npmLock }],
  [
    "npm's first format",
    "latest",
    { "apps/api/package-lock.json": json({ dependencies: { [NAME]: { version: "2.3.4" } } }) },
  ],
  ["pnpm", "*", { "pnpm-lock.yaml": pnpmLock }],
  ["pnpm, with CRLF", "*", { "pnpm-lock.yaml": pnpmLock.replaceAll("\n", "\r\n") }],
  [
    "pnpm, after a document of its own",
    "*",
    { "pnpm-lock.yaml": `---\nimporters:\n  .: {}\npackages:\n---\n${pnpmLock}` },
  ],
  ["pnpm 7", "^2.0.0", { "apps/api/pnpm-lock.yaml": `dependencies:\n  '${NAME}': 2.3.4_rxjs@7.8.2\n` }],
  [
    "Yarn 1",
    "^2.0.0",
    { "yarn.lock": `"${NAME}@2.1.0":\n  version "2.1.0"\n\n"${NAME}@*", "${NAME}@^2.0.0":\n  version "2.3.4"\n` },
  ],
  ["Yarn 4", "^2.0.0", { "yarn.lock": `"${NAME}@npm:*, ${NAME}@npm:^2.0.0":\n  version: 2.3.4\n` }],
  [
    "Bun",
    "*",
    { "bun.lock": `{ "packages": { "${NAME}": ["${NAME}@2.1.0"], "api/${NAME}": ["${NAME}@2.3.4", ""], } }` },
  ],
  ["pnpm's catalog", "catalog:", { "pnpm-workspace.yaml": `catalog:\n  "${NAME}": 2.3.4\n` }],
  ["Yarn's named catalog", "catalog:next", { ".yarnrc.yml": `catalogs:\n  next:\n    "${NAME}": 2.3.4\n` }],
  ["Bun's catalog", "catalog:", { "package.json": json({ workspaces: { catalog: { [NAME]: "2.3.4" } } }) }],
  ["an alias", "npm:@acme/fork@2.3.4", {}],
])("the version comes from %s", (_, range, files) => {
  const { packages, directory } = packagesWith(range, files);
  expect(packages.version(NAME, directory)).toMatchObject({ number: "2.3.4", major: 2, isExact: true });
});

test.each([
  ["^2.3.0", true],
  ["~2.2.0", false],
  ["^2.2.0", undefined],
  ["latest", undefined],
  ["github:acme/di", undefined],
  [">3 <2", undefined],
])("whether the range %s is at least 2.3.0: %s", (range, expected) => {
  const { packages, directory } = packagesWith(range, {});
  expect(packages.isAtLeast(NAME, directory, "2.3.0")).toBe(expected);
});
