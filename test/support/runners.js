// The packages, files and command of each test runner, so that no scenario with specs repeats them.
import { json } from "./files.js";

const JEST = { jest: "30.5.2", typescript: "5.9.3", "@types/jest": "30.0.0" };
const ANGULAR_COMPILER = { "@angular/compiler-cli": "21.2.28", tslib: "2.8.1", jsdom: "26.1.0", typescript: "5.9.3" };

const jestConfig = (settings) => `module.exports = ${JSON.stringify(settings, null, 2)};\n`;
const specConfig = (compilerOptions) =>
  json({ extends: "./tsconfig.json", compilerOptions, include: ["src/**/*.ts"], exclude: [] });

const SWC_OPTIONS = {
  jsc: {
    target: "es2022",
    parser: { syntax: "typescript", decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  },
};

const ANGULAR_PROJECT = {
  projectType: "application",
  root: "",
  sourceRoot: "src",
  architect: {
    build: {
      builder: "@angular/build:application",
      options: { browser: "src/main.ts", tsConfig: "tsconfig.json", index: false },
      configurations: { development: { optimization: false } },
    },
    test: { builder: "@angular/build:unit-test", options: { tsConfig: "tsconfig.spec.json" } },
  },
};

export const RUNNERS = {
  "ts-jest": {
    startedBy: "jest",
    packages: { ...JEST, "ts-jest": "29.4.15" },
    files: { "jest.config.js": jestConfig({ transform: { "\\.ts$": "ts-jest" } }) },
  },
  "swc-jest": {
    startedBy: "jest",
    packages: { ...JEST, "@swc/jest": "0.2.39", "@swc/core": "1.16.31" },
    files: { "jest.config.js": jestConfig({ transform: { "\\.ts$": ["@swc/jest", SWC_OPTIONS] } }) },
  },
  "jest-preset-angular": {
    startedBy: "jest",
    packages: {
      ...JEST,
      ...ANGULAR_COMPILER,
      "jest-preset-angular": "17.0.3",
      "jest-environment-jsdom": "30.5.2",
      "@angular/platform-browser-dynamic": "21.2.28",
      "@angular/router": "21.2.28",
    },
    files: {
      "jest.config.js": jestConfig({ preset: "jest-preset-angular", setupFilesAfterEnv: ["<rootDir>/setup-jest.ts"] }),
      "setup-jest.ts": `import { setupZonelessTestEnv } from "jest-preset-angular/setup-env/zoneless";\n\nsetupZonelessTestEnv();\n`,
      "tsconfig.spec.json": specConfig({
        module: "commonjs",
        moduleResolution: "node10",
        rootDir: ".",
        types: ["jest"],
      }),
    },
  },
  vitest: {
    startedBy: "vitest run",
    packages: { vitest: "3.2.4", vite: "6.3.5", "unplugin-swc": "1.5.7", "@swc/core": "1.16.31" },
    files: {
      "vitest.config.mts": `import swc from "unplugin-swc";\n\nexport default { plugins: [swc.vite({ module: { type: "es6" } })] };\n`,
    },
  },
  "ng-test": {
    startedBy: "ng test --watch=false",
    packages: {
      ...ANGULAR_COMPILER,
      "@angular/cli": "21.2.33",
      "@angular/build": "21.2.32",
      "@angular/router": "21.2.28",
      vitest: "4.0.18",
    },
    files: {
      "angular.json": json({ version: 1, cli: { cache: { enabled: false } }, projects: { app: ANGULAR_PROJECT } }),
      "tsconfig.spec.json": specConfig({ module: "preserve", moduleResolution: "bundler", types: ["vitest/globals"] }),
    },
  },
  node: {
    builtBy: "tsc -p .",
    startedBy: "node --test dist/*.spec.js",
    packages: { typescript: "5.9.3", "@types/node": "20.19.0" },
    files: {},
  },
};
