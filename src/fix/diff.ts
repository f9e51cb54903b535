import { lazyLibrary } from "../base/lazy-library.js";

const diff = lazyLibrary<typeof import("diff")>("diff");

interface FileDiff {
  /** As the diff names it. */
  path: string;
  before: string;
  after: string;
}

/** A unified diff that `git apply` and `patch -p1` take. */
export function unifiedDiff(files: FileDiff[]): string {
  const lines = files.flatMap(({ path, before, after }) => [
    `--- ${headerName(`a/${path}`)}`,
    `+++ ${headerName(`b/${path}`)}`,
    ...diff()
      .structuredPatch(path, path, before, after, "", "", { context: 3 })
      .hunks.flatMap((hunk) => [
        `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
        ...hunk.lines,
      ]),
  ]);
  return lines.map((line) => `${line}\n`).join("");
}

/** As git writes it: quoted if it holds a special character, and ended by a tab if it holds a space. */
function headerName(path: string): string {
  const escape = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const escaped = path.replace(/[\p{Cc}"\\]/gu, escape);
  return escaped !== path ? `"${escaped}"` : path.includes(" ") ? `${path}\t` : path;
}
