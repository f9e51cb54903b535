import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync, cpSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));

function npm(args, cwd) {
  execFileSync("npm", [...args, "--no-audit", "--no-fund", "--loglevel=error"], {
    cwd,
    stdio: ["ignore", "ignore", "inherit"],
  });
}

/** Installs the tarball of the present build into a folder, with any further packages. */
export function installPackage(directory, ...others) {
  const staging = mkdtempSync(join(tmpdir(), "di-cycles-pack-"));
  try {
    // Packing runs `prepare`, which would rebuild dist/ under the other tests. A copy without it packs the same files.
    const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    for (const path of manifest.files) cpSync(join(root, path), join(staging, path), { recursive: true });
    writeFileSync(join(staging, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
    npm(["pack"], staging);
    const tarball = readdirSync(staging).find((name) => name.endsWith(".tgz"));
    if (!existsSync(join(directory, "package.json"))) writeFileSync(join(directory, "package.json"), "{}\n");
    npm(["install", "--save-dev", "--prefer-offline", join(staging, tarball), ...others], directory);
  } finally {
    rmSync(staging, { recursive: true });
  }
}
