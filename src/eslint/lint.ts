import type { Rule } from "eslint";

import { memoize } from "../base/memoize.js";

import { isJavaScript, isTypeScript } from "../workspace/fs/file-system.js";

import { locate } from "./locate.js";
import { setupMark, type Mark } from "./marks.js";
import { OpenProject } from "./open-project.js";

const projects = new Map<string, OpenProject>();

/** The file that is being linted. ESLint asks each rule in turn, and they share one answer. */
let current: { filename: string; text: string; asked: Set<string>; marks: Mark[] } | undefined;

/** The marks of one ESLint rule in the file of `context`. This never throws. */
export function marksFor(context: Rule.RuleContext, ruleId: string): Mark[] {
  const { filename, physicalFilename } = context;
  // A block that a processor cut from another file, as from Markdown, is no file of the project.
  if (filename !== physicalFilename || !(isTypeScript(filename) || isJavaScript(filename))) return [];
  const { text } = context.sourceCode;
  // A rule that asks a second time begins a new lint of the same text.
  if (current?.filename !== filename || current.text !== text || current.asked.has(ruleId)) {
    current = { filename, text, asked: new Set(), marks: lint(context, text) };
  }
  current.asked.add(ruleId);
  return current.marks.filter((mark) => mark.ruleId === ruleId);
}

function lint({ filename, cwd, settings }: Rule.RuleContext, text: string): Mark[] {
  try {
    const own = settings["di-cycles"];
    const { file, folder } = locate(filename, cwd, own);
    return memoize(projects, JSON.stringify([folder, own]), () => new OpenProject(folder, own)).marksIn(file, text);
  } catch (error) {
    return [setupMark(error)];
  }
}
