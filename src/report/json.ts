import { printable } from "./terminal.js";

/** `JSON.stringify` leaves some control characters as they are; their escapes are valid JSON too. */
export function formatJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2).split("\n").map(printable).join("\n")}\n`;
}
