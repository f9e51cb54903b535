// Vitest starts each worker with `--import` of this file.
import { register } from "node:module";

register("./typescript-hooks.js", import.meta.url);
