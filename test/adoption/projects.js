// Small projects for the tests of this folder, and the few things that they all do with one.
import { execFileSync } from "node:child_process";
import { check } from "../../src/index.js";
import { json } from "../support/files.js";
import { layOut } from "../support/lay-out.js";
import { application } from "../support/scenarios.js";

export const BASELINE = "di-cycles.baseline.json";

/**
 * Spring-style classes from `"A(B) B{C,A}"`: A takes B in its constructor, and B has C and A in fields.
 * Each injection has a line of its own, and its member is named as its type, in lower case.
 */
export function beans(text) {
  const classes = [...text.matchAll(/(\w+)(?:\((.*?)\))?(?:\{(.*?)\})?/g)].map(([, name, parameters, fields]) => {
    const members = (types, write) => (types ? types.split(",").map((type) => write(type.toLowerCase(), type)) : []);
    return [
      `@Component()\nexport class ${name} {`,
      ...members(fields, (member, type) => `  @Autowired() ${member}!: ${type};`),
      "  constructor(",
      ...members(parameters, (member, type) => `    readonly ${member}: ${type},`),
      "  ) {}\n}\n",
    ].join("\n");
  });
  return `declare const Component: any, Autowired: any;\n\n${classes.join("\n")}`;
}

export function springProject(text, others = {}) {
  return layOut({ "package.json": "{}\n", "src/beans.ts": beans(text), ...others });
}

export const config = (value) => ({ "di-cycles.config.json": json(value) });

/** A NestJS application whose one module provides the classes of `{ Name: "./its-file.js" }`, imported in that order. */
export function nestApplication(providers, others = {}) {
  const imports = Object.entries(providers).map(([name, from]) => `import { ${name} } from "${from}";\n`);
  const module = `@Module({ providers: [${Object.keys(providers).join(", ")}] })\nexport class AppModule {}\n`;
  return application("nestjs", {
    "src/app.module.ts": `import { Module } from "@nestjs/common";\n${imports.join("")}\n${module}`,
    ...others,
  }).files;
}

/** A NestJS service in a file of its own, which takes another from the file named after that. */
export function service(name, other) {
  const own = other ? `import { ${other} } from "./${other.toLowerCase()}.js";\n` : "";
  const parameter = other ? `    readonly ${other.toLowerCase()}: ${other},\n` : "";
  return `import { Injectable } from "@nestjs/common";\n${own}\n@Injectable()\nexport class ${name} {\n  constructor(\n${parameter}  ) {}\n}\n`;
}

export function under(folder, files) {
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
}

export const checkIn = (cwd, options) => check({ cwd, cache: false, ...options });

/** Each finding as `"severity rule A,B"`, with the sorted names on its path. */
export function listed({ findings }) {
  return findings.map(({ severity, rule, path }) => `${severity} ${rule} ${path.map(({ from }) => from).sort()}`);
}

/** Neither the user's git settings nor a hook that runs these tests may reach the scratch repositories. */
export const GIT_ENVIRONMENT = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(?:GIT_|HUSKY)/.test(name))),
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.com",
  FORCE_COLOR: "0",
};

export function git(cwd, ...args) {
  return execFileSync("git", args, { cwd, env: GIT_ENVIRONMENT, encoding: "utf8", stdio: "pipe" });
}
