import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync, cpSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

function npm(args, cwd) {
  execFileSync("npm", [...args, "--no-audit", "--no-fund", "--loglevel=error"], {
    cwd,
    stdio: ["ignore", "ignore", "inherit"],
  });
}

/** Copies the files that are published. npm adds the README and the licence to those that the manifest lists. */
export function copyPackage(directory, isWanted = () => true) {
  for (const path of [...manifest.files, "README.md", "LICENSE"].filter(isWanted))
    cpSync(join(root, path), join(directory, path), { recursive: true });
}

/** Installs the tarball of the present build into a folder, with any further packages. */
export function installPackage(directory, ...others) {
  const staging = mkdtempSync(join(tmpdir(), "di-cycles-pack-"));
  try {
    // Packing runs `prepare`, which would rebuild dist/ under the other tests. A copy without it packs the same files.
    copyPackage(staging);
    writeFileSync(join(staging, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
    npm(["pack"], staging);
    const tarball = readdirSync(staging).find((name) => name.endsWith(".tgz"));
    if (!existsSync(join(directory, "package.json"))) writeFileSync(join(directory, "package.json"), "{}\n");
    npm(["install", "--save-dev", "--prefer-offline", join(staging, tarball), ...others], directory);
  } finally {
    rmSync(staging, { recursive: true });
  }
}
