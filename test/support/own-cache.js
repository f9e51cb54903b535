import { createFolder, removeFolder } from "./files.js";

/** Gives each test run an empty cache of its own, and leaves the user's alone. */
export default function setup() {
  const folder = (process.env.DI_CYCLES_CACHE = createFolder({}));
  return () => removeFolder(folder);
}
