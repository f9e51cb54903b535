import type { Container } from "../container.js";
import { isModuleClass } from "./api.js";
import { fixes } from "./fixes/index.js";
import { optionsSchema } from "./options.js";
import { phrases } from "./phrases.js";
import { createReader } from "./reader.js";
import { rulesFrom } from "./rules.js";

export const nestjs: Container = {
  name: "nestjs",
  options: optionsSchema,
  claims: (name) => name === "@nestjs/common" || name === "@nestjs/core",
  starters: [
    "@nestjs/core#NestFactory",
    "@nestjs/core#repl",
    "nest-commander#CommandFactory",
    "nestjs-console#BootstrapConsole",
  ],
  sharesFiles: true,
  isModule: isModuleClass,
  rulesFrom,
  buildsInSpec: (value) =>
    value.package === "@nestjs/testing" || (value.package === "@nestjs/core" && value.name.startsWith("NestFactory")),
  phrases,
  fixes,
  createReader,
};
