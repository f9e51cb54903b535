import { basename } from "node:path";
import type { Program } from "../../../interpreter/index.js";

const ENTRY_NAME = /^(?:main|index|app|server|bootstrap|start|cli|worker|extension)\./;

/** Whether the file from which the program was loaded is named as entry points are. */
export function hasEntryName({ files: [first] }: Program): boolean {
  return !!first && ENTRY_NAME.test(basename(first.source.path));
}
