// npm runs this when the package is installed from a git URL, and after `npm install` in a clone.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// A global install, which is how pre-commit installs a hook, brings no development dependencies.
if (!existsSync("node_modules/typescript")) {
  execSync("npm install --global=false --include=dev --ignore-scripts --no-save --no-audit", {
    stdio: ["ignore", 2, 2],
  });
}
execSync("npm run --global=false build", { stdio: ["ignore", 2, 2] });
