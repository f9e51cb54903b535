import { readdirSync } from "node:fs";

const ROWS = new URL("rows/", import.meta.url);
const tables = await Promise.all(readdirSync(ROWS).map((file) => import(new URL(file, ROWS).href)));

/** Every pair in `rows/`. */
export const PAIRS = tables.flatMap((table) => table.default);
