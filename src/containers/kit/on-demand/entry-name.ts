import { isNamedLikeEntry } from "../../../base/entry-names.js";
import type { Program } from "../../../interpreter/index.js";

/** Whether the file from which the program was loaded is named as entry points are. */
export function hasEntryName({ files: [first] }: Program): boolean {
  return !!first && isNamedLikeEntry(first.source.path);
}
