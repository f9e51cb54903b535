import { createRequire } from "node:module";

/** bin/build.js defines this. */
declare const SOURCE_HASH: string | undefined;

export const VERSION = (createRequire(import.meta.url)("di-cycles/package.json") as { version: string }).version;

/** Tells this build from every other. Source that runs unbuilt may be edited at any time, so each load is a new build. */
export const BUILD_ID = typeof SOURCE_HASH === "string" ? SOURCE_HASH : crypto.randomUUID();
