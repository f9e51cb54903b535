// Builds an application's dist/ with the real tsc or SWC. Packages' declarations are read once per run.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, resolve } from "node:path";
import { writeFiles } from "../support/files.js";
import { install } from "./install.js";

/** Pinned apart from the project's own compiler, because the emitted code decides verdicts. */
export const COMPILERS = { typescript: "5.9.3", "@swc/core": "1.16.31", "@types/node": "20.19.43" };

const declarations = new Map();
const resolutions = new Map();

const loadCompiler = (name) => createRequire(join(install(COMPILERS), "index.js"))(name);

function remember(map, key, make) {
  if (!map.has(key)) map.set(key, make());
  return map.get(key);
}

function cachingHost(ts, dir, options) {
  const host = ts.createCompilerHost(options);
  const isShared = (file) => !resolve(file).startsWith(dir);
  const parse = host.getSourceFile;
  const packageJsons = ts.createModuleResolutionCache(dir, host.getCanonicalFileName, options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  host.getModuleResolutionCache = () => packageJsons;
  host.getSourceFile = (file, ...rest) =>
    isShared(file) ? remember(declarations, file, () => parse(file, ...rest)) : parse(file, ...rest);
  host.resolveModuleNameLiterals = (literals, file, reference, _options, source) =>
    literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(source, literal, options);
      const find = () => ts.resolveModuleName(literal.text, file, options, host, packageJsons, reference, mode);
      const key = [file, literal.text, mode, options.module, options.moduleResolution].join("\n");
      return isShared(file) ? remember(resolutions, key, find) : find();
    });
  return host;
}

function emitWithSwc(dir, fileNames) {
  const swcrc = JSON.parse(readFileSync(join(dir, ".swcrc"), "utf8"));
  for (const file of fileNames) {
    const { code } = loadCompiler("@swc/core").transformFileSync(file, { ...swcrc, swcrc: false });
    writeFiles(join(dir, "dist"), { [relative(join(dir, "src"), file).replace(/\.ts$/, ".js")]: code });
  }
}

/** Builds dist/ and gives the type checker's complaints about the application's own files. */
export function compile(dir) {
  const ts = loadCompiler("typescript");
  const text = (diagnostic) => ts.flattenDiagnosticMessageText(diagnostic.messageText, " ");
  const onUnRecoverableConfigFileDiagnostic = (diagnostic) => {
    throw new Error(text(diagnostic));
  };
  const configPath = join(dir, "tsconfig.json");
  const config = ts.getParsedCommandLineOfConfigFile(
    configPath,
    {},
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic },
  );
  const options = { ...config.options, typeRoots: [join(install(COMPILERS), "@types")], types: ["node"] };
  const program = ts.createProgram(config.fileNames, options, cachingHost(ts, dir, options));
  if (existsSync(join(dir, ".swcrc"))) emitWithSwc(dir, config.fileNames);
  else program.emit();
  return config.fileNames
    .map((file) => program.getSourceFile(file))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map((diagnostic) => `${relative(dir, diagnostic.file.fileName)}: TS${diagnostic.code} ${text(diagnostic)}`);
}
