import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { ESLint, Linter, Rule } from "eslint";
import { VERSION } from "../base/version.js";
import { RULES } from "../rules/summaries.js";
import { marksFor } from "./lint.js";
import { ruleIdOf, SETUP_RULE, type Mark } from "./marks.js";

/** The pages are installed with the package, so they are those of its version. */
const DOCS = new URL("docs/", pathToFileURL(createRequire(import.meta.url).resolve("di-cycles/package.json")));

/** An ESLint rule has one severity, and a di-cycles rule gives errors and warnings. So each becomes two ESLint rules. */
const DEFINITIONS = [
  ...RULES.flatMap(({ name, summary }) => [
    { id: ruleIdOf(name, "error"), level: "error" as const, summary, page: `rules/${name}.md` },
    { id: ruleIdOf(name, "warning"), level: "warn" as const, summary, page: `rules/${name}.md` },
  ]),
  { id: SETUP_RULE, level: "error" as const, summary: "The project cannot be checked.", page: "eslint.md" },
];

function createRule({ id, summary, page }: (typeof DEFINITIONS)[number]): Rule.RuleModule {
  return {
    meta: {
      type: "problem",
      docs: { description: summary, url: new URL(page, DOCS).href, recommended: true },
      hasSuggestions: true,
      schema: [],
      // ESLint would fill in any `{{ }}` that a message quotes from the user's code.
      messages: { mark: "{{text}}", fix: "{{text}}" },
    },
    create(context) {
      const marks = marksFor(context, id);
      return marks.length === 0 ? {} : { Program: () => marks.forEach((mark) => report(context, mark)) };
    },
  };
}

function report(context: Rule.RuleContext, { at, message, suggestion }: Mark): void {
  context.report({
    loc: { start: { line: at.line, column: at.column - 1 }, end: { line: at.endLine, column: at.endColumn - 1 } },
    messageId: "mark",
    data: { text: message },
    suggest: suggestion ? [{ messageId: "fix", data: { text: suggestion.title }, fix: () => suggestion.edits }] : [],
  });
}

const plugin: ESLint.Plugin = {
  meta: { name: "di-cycles", version: VERSION },
  rules: Object.fromEntries(DEFINITIONS.map((definition) => [definition.id, createRule(definition)])),
};

// The config names no `files`, since that would make ESLint lint files that the user's config has no parser for.
const recommended: Linter.Config = {
  name: "di-cycles/recommended",
  plugins: { "di-cycles": plugin },
  rules: Object.fromEntries(DEFINITIONS.map(({ id, level }) => [`di-cycles/${id}`, level])),
};

plugin.configs = { recommended };

export default plugin;
