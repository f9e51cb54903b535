import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { withFolder } from "../../support/files.js";
import { install } from "../install.js";
import { runCommand } from "../run-command.js";
import { probeProject } from "./projects.js";

export const RECORD = new URL("traits.json", import.meta.url);

export const recordedTraits = () => JSON.parse(readFileSync(RECORD, "utf8"));

/** Builds and starts the probe with the real tools, and gives the traits that it prints. */
export function measureTraits(name) {
  const { files, installs, commands } = probeProject(name);
  const packages = install(installs);
  return withFolder(files, async (dir) => {
    symlinkSync(packages, join(dir, "node_modules"), "junction");
    const command = commands.join(" && ");
    const { stdout, stderr } = await runCommand(command, dir, { seconds: 180, megabytes: 2048 });
    const [, traits] = /^TRAITS (.*)$/m.exec(stdout) ?? [];
    if (!traits) throw new Error(`\`${command}\` failed: ${(stdout + stderr).trim().slice(0, 600)}`);
    return JSON.parse(traits);
  });
}
