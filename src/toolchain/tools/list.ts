import type { Tool } from "../tool.js";
import { angularCli } from "./angular-cli.js";
import { babel } from "./babel.js";
import { bun } from "./bun.js";
import { deno } from "./deno.js";
import { esbuild } from "./esbuild.js";
import { nestCli } from "./nest-cli.js";
import { node } from "./node.js";
import { nx } from "./nx.js";
import { rollup } from "./rollup.js";
import { swc } from "./swc.js";
import { tsNode } from "./ts-node.js";
import { tsc } from "./tsc.js";
import { tsx } from "./tsx.js";
import { vite } from "./vite.js";
import { webpack } from "./webpack.js";

/** Where the files of several tools speak of one application, the first counts. */
export const TOOLS: Tool[] = [
  angularCli,
  nx,
  nestCli,
  swc,
  bun,
  deno,
  tsc,
  tsNode,
  tsx,
  node,
  esbuild,
  babel,
  webpack,
  vite,
  rollup,
];
