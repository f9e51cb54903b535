import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";

export const CLI = fileURLToPath(new URL("../../bin/di-cycles.js", import.meta.url));

/** Runs the built command, without colour unless `env` asks for it. Gives `{ status, stdout, stderr }`. */
export function runCli(args, { cwd, env, input = "" } = {}) {
  const options = { cwd, env: { ...process.env, FORCE_COLOR: "0", ...env }, maxBuffer: 2 ** 28, timeout: 100_000 };
  return new Promise((resolve, reject) => {
    const child = execFile(process.execPath, [CLI, ...args], options, (error, stdout, stderr) => {
      if (error && typeof error.code !== "number") reject(error);
      else resolve({ status: error?.code ?? 0, stdout, stderr });
    });
    // The command may exit without reading its input.
    child.stdin.on("error", () => {}).end(input);
  });
}

/** Gives the JSON report of `check`. Throws if there is none, or if the exit status does not match it. */
export async function checkWithCli(cwd, path = "./src", flags = ["--no-cache"]) {
  const { status, stdout, stderr } = await runCli(["check", path, "--format", "json", ...flags], { cwd });
  if (status > 1 || !stdout) throw new Error(`no JSON report (exit status ${status}): ${stderr.trim()}`);
  const report = JSON.parse(stdout);
  const expected = report.findings.some(({ severity }) => severity === "error") ? 1 : 0;
  if (status !== expected) throw new Error(`exit status ${status}, not ${expected}`);
  return report;
}
