// What a write must keep of a file, and of the streams that the shell has opened.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeFileSafely } from "../../src/workspace/fs/write-file.js";
import { CLI } from "../support/cli.js";
import { readFiles } from "../support/files.js";
import { layOut } from "../support/lay-out.js";
import { nestApp } from "./projects.js";

const isRoot = process.getuid?.() === 0;

describe.skipIf(process.platform === "win32")("a write", () => {
  it.each(["", "short", "longer than it was before"])("reaches every hard link with %j", (text) => {
    const cwd = layOut({ a: "the old text" });
    fs.linkSync(join(cwd, "a"), join(cwd, "b"));
    writeFileSafely(join(cwd, "a"), text);
    expect(readFiles(cwd)).toEqual({ a: text, b: text });
  });

  it.runIf(isRoot)("keeps the owner, the group and the mode", () => {
    const file = join(layOut({ a: "old" }), "a");
    fs.chownSync(file, 1234, 5678);
    fs.chmodSync(file, 0o2750);
    writeFileSafely(file, "new");
    expect(fs.statSync(file)).toMatchObject({ uid: 1234, gid: 5678, mode: 0o102750, size: 3 });
  });

  it.skipIf(isRoot)("needs no right to the folder", () => {
    const cwd = layOut({ a: "old" });
    fs.chmodSync(cwd, 0o555);
    writeFileSafely(join(cwd, "a"), "new");
    fs.chmodSync(cwd, 0o755);
    expect(readFiles(cwd)).toEqual({ a: "new" });
  });

  it("follows a symbolic link, even to a file that is yet to be made", () => {
    const cwd = layOut({});
    fs.symlinkSync("out/report", join(cwd, "link"));
    for (const text of ["first", "second"]) writeFileSafely(join(cwd, "link"), text);
    expect(readFiles(cwd)).toEqual({ "out/report": "second" });
  });

  it("takes a name of the greatest length", () => {
    const [cwd, name] = [layOut({}), "n".repeat(255)];
    writeFileSafely(join(cwd, name), "new");
    expect(readFiles(cwd)).toEqual({ [name]: "new" });
  });
});

describe.skipIf(process.platform === "win32")("the command", { tags: "e2e" }, () => {
  it.each([
    ["/dev/stdout", 1],
    ["/dev/stderr", 2],
    ["/dev/fd/3", 3],
    ["log", 1],
  ])("adds --output %s to the log that descriptor %i appends to", (output, descriptor) => {
    const cwd = layOut({ ...nestApp({ A: "" }), log: "earlier\n" });
    const log = fs.openSync(join(cwd, "log"), "a");
    const stdio = ["ignore", "ignore", "ignore", "ignore"].with(descriptor, log);
    const args = [CLI, "check", "src", "--no-cache", "--format", "json", "--output", output];
    expect(spawnSync(process.execPath, args, { cwd, stdio }).status).toBe(0);
    fs.closeSync(log);
    expect(readFiles(cwd).log).toMatch(/^earlier\n\{\n[^]*"findings": \[\]/);
  });

  it.each(["SIGINT", "SIGTERM", "SIGHUP"])("finishes the edits of --fix before %s ends it", (signal) => {
    const takes = (name) => `constructor(readonly other: ${name}) {}`;
    const files = nestApp({ A: takes("B"), B: takes("A"), C: takes("D"), D: takes("C") });
    const preload = `const fs = require("node:fs"), rename = fs.renameSync;
      fs.renameSync = (...args) => (process.kill(process.pid, "${signal}"), rename(...args));`;
    const cwd = layOut({ ...files, "signal.cjs": preload });
    const args = ["--require", "./signal.cjs", CLI, "check", "src", "--no-cache", "--fix"];
    expect(spawnSync(process.execPath, args, { cwd }).signal).toBe(signal);
    const changed = Object.entries(readFiles(cwd)).filter(([path, text]) => text !== files[path]);
    expect(changed.map(([path]) => path).sort()).toEqual([
      "signal.cjs",
      ...[..."abcd"].map((name) => `src/${name}.ts`),
    ]);
  });
});
