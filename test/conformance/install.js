import { execSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, renameSync } from "node:fs";
import { join } from "node:path";
import { json, removeFolder, writeFiles } from "../support/files.js";
import { CACHE, hashOf } from "./cache.js";

const COMMAND = "npm install --no-audit --no-fund --ignore-scripts --legacy-peer-deps --loglevel=error";

/** Installs exactly these packages, once, and gives the path of their node_modules. */
export function install(dependencies) {
  const dir = join(CACHE, "packages", hashOf(dependencies));
  if (!existsSync(dir)) installInto(dir, dependencies);
  return join(realpathSync(dir), "node_modules");
}

function installInto(dir, dependencies) {
  mkdirSync(join(CACHE, "packages"), { recursive: true });
  const draft = mkdtempSync(`${dir}-draft-`);
  try {
    writeFiles(draft, { "package.json": json({ private: true, dependencies }) });
    execSync(COMMAND, { cwd: draft, stdio: "pipe" });
    renameSync(draft, dir);
  } catch (cause) {
    // Another run may have finished the same install first.
    if (existsSync(dir)) return;
    const packages = Object.entries(dependencies).map((entry) => entry.join("@"));
    throw new Error(`could not install ${packages.join(" ")}: ${cause.message}`, { cause });
  } finally {
    removeFolder(draft);
  }
}
