import { printable } from "../report/terminal.js";

/** Says one line on stderr, which leaves stdout to the report. */
export function tell(message: string): void {
  process.stderr.write(`di-cycles: ${printable(message)}\n`);
}
