import { spawn } from "node:child_process";
import { once } from "node:events";
import { availableParallelism, loadavg } from "node:os";
import { delimiter, dirname, join } from "node:path";

const MOST_OUTPUT = 2 ** 26;

function environment(cwd, megabytes) {
  return {
    ...process.env,
    PATH: [join(cwd, "node_modules/.bin"), dirname(process.execPath), process.env.PATH].join(delimiter),
    NODE_OPTIONS: `--max-old-space-size=${megabytes}`,
    NO_COLOR: "1",
    NG_CLI_ANALYTICS: "false",
    DO_NOT_TRACK: "1",
    DENO_NO_UPDATE_CHECK: "1",
    NX_DAEMON: "false",
    NX_NO_CLOUD: "true",
  };
}

/** Runs a POSIX shell command with the project's tools on the path. Gives `{ status, timedOut, stdout, stderr }`. */
export async function runCommand(command, cwd, { seconds, megabytes }) {
  const env = environment(cwd, megabytes);
  // In a process group of its own, so that what the shell starts can be ended with it.
  const shell = spawn("sh", ["-c", command], { cwd, env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const result = { timedOut: false, stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    shell[stream].setEncoding("utf8").on("data", (text) => {
      if (result[stream].length < MOST_OUTPUT) result[stream] += text;
    });
  }
  const endGroup = () => process.kill(-shell.pid, "SIGKILL");
  const onTimeout = () => {
    result.timedOut = true;
    endGroup();
  };
  // Ctrl-C does not reach another process group.
  const onInterrupt = () => {
    endGroup();
    process.kill(process.pid, "SIGINT");
  };
  // On a busy machine a slow start must not be recorded as one that never ends.
  const timer = setTimeout(onTimeout, seconds * 1000 * Math.max(1, loadavg()[0] / availableParallelism()));
  process.once("SIGINT", onInterrupt);
  try {
    const [status] = await once(shell, "close");
    return { ...result, status };
  } finally {
    clearTimeout(timer);
    process.off("SIGINT", onInterrupt);
  }
}
