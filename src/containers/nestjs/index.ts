import { join } from "node:path";
import { buildScripts, type CompilerHint } from "../../workspace/build.js";
import { objectAt } from "../../workspace/json.js";
import type { Container } from "../container.js";
import { deferralSyntax } from "./fixes.js";
import { createReader } from "./reader.js";
import { optionsSchema } from "./options.js";

/** The Nest CLI uses tsc unless its config or the command line says otherwise, even beside a `.swcrc`. */
const compilerHint: CompilerHint = ({ workspace, packages }, directory) => {
  const [holder] = packages.above(directory);
  const scripts = buildScripts(holder?.manifest);
  const config = holder && workspace.readJson(join(holder.directory, "nest-cli.json"));
  if (!config && !/\bnest (?:build|start)\b/.test(scripts)) return undefined;
  const { builder } = objectAt(config, "compilerOptions");
  return builder === "swc" || objectAt(builder).type === "swc" || /\bswc\b/.test(scripts) ? "swc" : "tsc";
};

export const nestjs: Container = {
  name: "nestjs",
  options: optionsSchema,
  claims: (name) => name === "@nestjs/common" || name === "@nestjs/core",
  starters: ["@nestjs/core#NestFactory", "@nestjs/core#repl", "nest-commander#CommandFactory"],
  compilerHint,
  deferralSyntax,
  createReader,
};
