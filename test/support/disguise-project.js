// Rewrites a whole project in ways that leave its meaning alone. `choose(n)` gives a number below n.
import { posix } from "node:path";
import { ts } from "ts-morph";
import { CONVENTIONS } from "../../src/base/conventions.js";
import { applyEdits, parse, tokensOf } from "./disguise.js";

/** Names that a reader might take to say what a function does. */
const FUNCTION_NAMES = ["f", "whenReady", "bootstrap", "register", "resolve", "get", "bind", "inject", "on", "forEach"];

export const isSource = (path) => /(?<!\.d)\.[cm]?ts$/.test(path);

/** Rewrites each TypeScript file. */
export function eachSource(files, rewrite) {
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [path, isSource(path) ? rewrite(path, text) : text]),
  );
}

function allTokens(files) {
  return Object.keys(files)
    .filter(isSource)
    .flatMap((path) => tokensOf(parse(path, files[path])));
}

function replaceTokens(files, replacementOf) {
  return eachSource(files, (path, text) => {
    const edits = tokensOf(parse(path, text)).flatMap((token) => {
      const replacement = replacementOf(token);
      return replacement === undefined ? [] : { start: token.getStart(), end: token.end, text: replacement };
    });
    return applyEdits(text, edits);
  });
}

/** The text of the files that are not rewritten, such as manifests and configs. A name in that text must stay. */
function otherText(files) {
  return Object.keys(files)
    .flatMap((path) => (isSource(path) ? [] : files[path]))
    .join("\n");
}

const isFunction = (node) => !!node && (ts.isArrowFunction(node) || ts.isFunctionExpression(node));

/** Renames the project's functions, exported ones too. `keeps` spares a name. */
export function renameFunctions(files, choose, keeps) {
  const identifiers = allTokens(files).filter(ts.isIdentifier);
  const declares = ({ parent, text }) =>
    parent.name?.text === text &&
    ((ts.isFunctionDeclaration(parent) && parent.body) ||
      (ts.isVariableDeclaration(parent) && isFunction(parent.initializer)));
  const isKeyOrForeign = (identifier) => {
    const { parent } = identifier;
    if (ts.isImportSpecifier(parent)) return !parent.parent.parent.parent.moduleSpecifier.text.startsWith(".");
    return parent.name === identifier && !declares(identifier) && !ts.isExportSpecifier(parent);
  };
  const fixed = otherText(files);
  const taken = new Set(identifiers.map(({ text }) => text));
  const newNames = new Map();
  for (const { text } of identifiers.filter(declares)) {
    const uses = identifiers.filter((each) => each.text === text);
    if (keeps(text) || uses.some(isKeyOrForeign) || new RegExp(`\\b${text}\\b(?!\\.)`).test(fixed)) continue;
    let name = FUNCTION_NAMES[choose(FUNCTION_NAMES.length)];
    if (taken.has(name)) name += taken.size;
    taken.add(name);
    newNames.set(text, name);
  }
  return replaceTokens(files, (token) => (ts.isIdentifier(token) ? newNames.get(token.text) : undefined));
}

function isSpecifier({ parent }) {
  if (ts.isCallExpression(parent)) return /^(?:import|require)$/.test(parent.expression.getText());
  return !!parent.moduleSpecifier || ts.isExternalModuleReference(parent) || ts.isImportTypeNode(parent.parent);
}

/** The names that tools give a meaning, or that `CONVENTIONS` does. */
function isConventional(name) {
  const { mainFile, otherEntryFile, frontEndFolder, backEndFolder, mainProcessFolder } = CONVENTIONS;
  return (
    /^(?:src|lib|dist|node_modules)$|test|spec|config|\.d$/.test(name) ||
    [...mainFile.names, ...otherEntryFile.names].includes(name) ||
    [frontEndFolder, backEndFolder, mainProcessFolder].some(({ pattern }) => pattern.test(name.replace("-", "")))
  );
}

/** Renames source files and their folders. The new names sort as the old did, since a scan of a folder goes by that. */
export function renameFiles(files) {
  const strings = allTokens(files).filter((token) => typeof token.text === "string" && !ts.isIdentifier(token));
  const isRelative = (token) => ts.isStringLiteral(token) && isSpecifier(token) && token.text.startsWith(".");
  const fixed = [otherText(files), ...strings.filter((each) => !isRelative(each)).map(({ text }) => text)].join("\n");
  const stemOf = (segment) => segment.replace(/\.[cm]?[jt]s$/, "");
  const stemsIn = (paths) => new Set(paths.flatMap((path) => path.split("/").map(stemOf)));
  const shared = stemsIn(Object.keys(files).filter((path) => !isSource(path)));
  const isFree = (stem) =>
    !isConventional(stem) && !shared.has(stem) && !stem.split(".").some((word) => fixed.includes(word));
  const stems = [...stemsIn(Object.keys(files).filter(isSource))].filter(isFree).sort();
  const newStems = new Map(stems.map((stem, index) => [stem, `${stem[0]}${100 + index}`]));
  const renamed = (path) =>
    path
      .split("/")
      .map((segment) => segment.replace(stemOf(segment), (stem) => newStems.get(stem) ?? stem))
      .join("/");
  const relinked = replaceTokens(files, (token) => (isRelative(token) ? `"${renamed(token.text)}"` : undefined));
  return Object.fromEntries(Object.entries(relinked).map(([path, text]) => [renamed(path), text]));
}

/** Gives each source file an import of another, which the compiler erases. */
export function addTypeImports(files, choose) {
  const sources = Object.keys(files).filter((path) => isSource(path) && ts.isExternalModule(parse(path, files[path])));
  return eachSource(files, (path, text) => {
    const others = sources.filter((other) => other !== path && other.split("src/")[0] === path.split("src/")[0]);
    if (!sources.includes(path) || others.length === 0) return text;
    const relative = posix.relative(posix.dirname(path), others[choose(others.length)]).replace(/ts$/, "js");
    const statement = `import type * as Erased from "./${relative}";`;
    return choose(2) && !text.startsWith("#!") ? `${statement}\n${text}` : `${text}\n${statement}\n`;
  });
}
