// A project is held as a map of path to text. These functions move one to and from the disk.
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const json = (value) => JSON.stringify(value, null, 2) + "\n";

export function readFiles(dir, prefix = "") {
  const files = {};
  for (const entry of readdirSync(join(dir, prefix), { withFileTypes: true })) {
    const path = prefix + entry.name;
    if (entry.isDirectory()) Object.assign(files, readFiles(dir, `${path}/`));
    else if (entry.isFile()) files[path] = readFileSync(join(dir, path), "utf8");
  }
  return files;
}

export function writeFiles(dir, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
}

/** Writes the files to a new temporary folder, which the caller removes. */
export function createFolder(files) {
  // The native form also expands the short names of Windows, such as RUNNER~1.
  const dir = realpathSync.native(mkdtempSync(join(tmpdir(), "di-cycles-")));
  writeFiles(dir, files);
  return dir;
}

export function removeFolder(dir) {
  rmSync(dir, { recursive: true, force: true });
}

/** Gives `use` a temporary folder that holds the files, and removes it afterwards. */
export async function withFolder(files, use) {
  const dir = createFolder(files);
  try {
    return await use(dir);
  } finally {
    removeFolder(dir);
  }
}
