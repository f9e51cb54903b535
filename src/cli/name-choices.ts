import { printable } from "../report/terminal.js";
import { EXIT } from "./exit-status.js";

/** Runs a command that takes a component's name. Where that is ambiguous, it lists the choices, one a line. */
export async function listingChoices(run: () => Promise<void>): Promise<void> {
  try {
    await run();
  } catch (error) {
    const { AmbiguousName } = await import("../explain/find-component.js");
    if (!(error instanceof AmbiguousName)) throw error;
    const width = Math.min(64, Math.max(...error.choices.map(({ name }) => name.length)));
    const lines = error.choices.map(({ name, detail }) => `  ${name.padEnd(width)}  ${detail}`);
    process.stderr.write(`${[`di-cycles: ${error.message}`, ...lines].map(printable).join("\n")}\n`);
    process.exitCode = EXIT.couldNotCheck;
  }
}
