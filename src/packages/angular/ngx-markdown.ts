import type { PackageModel } from "../schema.js";

const source = "fesm2022/ngx-markdown.mjs";
const OPTIONS = ["loader", "clipboardOptions", "katexOptions", "markedOptions", "mermaidOptions", "markedExtensions"];

export const ngxMarkdown: PackageModel = {
  name: "ngx-markdown",
  versions: { from: 13, to: 22 },
  modules: [
    {
      names: ["provideMarkdown", "MarkdownModule.forRoot"],
      provides: ["MarkdownService"],
      providersAt: OPTIONS.map((option) => `0.${option}`),
      isComplete: true,
      source,
    },
    { names: ["MarkdownModule.forChild", "*"], isComplete: true, source },
  ],
  directives: Object.entries({ MarkdownComponent: "markdown, [markdown]", MarkdownPipe: "|markdown" }).map(
    ([name, selector]) => ({
      names: [name, "MarkdownModule"],
      selector,
      requires: ["MarkdownService"],
      scenario: "angular/markdown-component-without-provide-function",
    }),
  ),
  services: [
    {
      token: "MarkdownService",
      needs: ["@angular/common#HttpClient", "MARKED_OPTIONS", "MARKED_EXTENSIONS"],
      scenario: "angular/markdown-options-need-its-service",
    },
  ],
};
