import { inspect } from "node:util";
import { Command, CommanderError } from "commander";
import { VERSION } from "../base/version.js";
import { InputError } from "../base/input-error.js";
import { printable } from "../report/terminal.js";
import { addCheckCommand } from "./check.js";
import { showDebugEvents } from "./debug.js";
import { withDefaultCommand } from "./default-command.js";
import { EXIT } from "./exit-status.js";
import { addExplainCommand } from "./explain.js";
import { addGraphCommand } from "./graph.js";
import { showProgress } from "./progress.js";
import { addUntangleCommand } from "./untangle.js";

export function createProgram(): Command {
  const program = new Command("di-cycles")
    .description("Tells what your dependency-injection container will do with every cycle, without running it.")
    .version(VERSION)
    .option(
      "--debug",
      "write to stderr the stages, entry points and build evidence, and the stack of an internal fault",
    )
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      outputError: (message, write) =>
        write(
          `di-cycles: ${message
            .replace(/^error: /, "")
            .trimEnd()
            .split("\n")
            .map(printable)
            .join(" ")}\n`,
        ),
    })
    .addHelpText("after", "\nA path with no command is checked: di-cycles ./src")
    .exitOverride();
  addCheckCommand(program);
  addExplainCommand(program);
  addGraphCommand(program);
  addUntangleCommand(program);
  return program;
}

export async function main(argv: string[]): Promise<void> {
  // A reader that has seen enough, as `head` has, is no fault.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) =>
      process.exit(error.code === "EPIPE" ? process.exitCode : EXIT.couldNotCheck),
    );
  }
  const program: Command = createProgram().hook("preAction", () => {
    if (program.opts().debug === true) showDebugEvents(process.stderr);
    else showProgress(process.stderr);
  });
  try {
    await program.parseAsync(withDefaultCommand(program, argv.slice(2)), { from: "user" });
  } catch (error) {
    const hasSaidAll = error instanceof CommanderError;
    if (!hasSaidAll) process.stderr.write(`di-cycles: ${describe(error, program.opts().debug === true)}\n`);
    process.exitCode = hasSaidAll && error.exitCode === 0 ? EXIT.passed : EXIT.couldNotCheck;
  }
}

function describe(error: unknown, debug: boolean): string {
  if (error instanceof InputError) return printable(error.message);
  if (debug) return inspect(error).split("\n").map(printable).join("\n");
  const message = error instanceof Error ? error.message : String(error);
  return `internal fault: ${printable(message)}. This is a bug in di-cycles; --debug shows where it happened.`;
}
