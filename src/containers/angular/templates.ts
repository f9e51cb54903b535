import { dirname, resolve } from "node:path";
import type { ClassValue } from "../../interpreter/values/value.js";
import type { Workspace } from "../../workspace/workspace.js";
import { decoratorOf, optionOf } from "./metadata.js";

/** An opening tag. Each attribute is named without the marks of a binding. */
interface Tag {
  name: string;
  attributes: Set<string>;
}

export interface Template {
  text: string;
  tags: Tag[];
}

const QUOTED = /"[^"]*"|'[^']*'/g;
const OPENING_TAG = /<([a-zA-Z][\w:.-]*)(?![\w:.-])((?:"[^"]*"|'[^']*'|[^"'<>])*)>/g;

/** A component's template, or undefined if it cannot be read. */
export function templateOf(workspace: Workspace, owner: ClassValue): Template | undefined {
  const url = optionOf(owner, "templateUrl")?.value;
  const path = typeof url === "string" ? resolve(dirname(owner.site.file), url) : undefined;
  const written = path && workspace.isFile(path) ? workspace.readText(path) : optionOf(owner, "template")?.value;
  if (typeof written !== "string") return undefined;
  const text = written.replace(/<!--[^]*?(?:-->|$)/g, "");
  const tags = [...text.matchAll(OPENING_TAG)].map(([, name = "", rest = ""]) => ({
    name,
    attributes: new Set(rest.replace(QUOTED, "").match(/[\w.-]+/g)),
  }));
  return { text, tags };
}

/** Whether a directive applies to a tag. Undefined if that rests on more than names: a class, a value or `:not`. */
export function matches(owner: ClassValue, tag: Tag): boolean | undefined {
  const selector = optionOf(owner, "selector")?.value;
  if (typeof selector !== "string") return selector === undefined ? false : undefined;
  const answers = selector.split(",").map((written) => {
    const choice = written.replace(/:not\([^)]*\)/g, "").trim();
    const name = /^[\w-]+/.exec(choice)?.[0] ?? tag.name;
    const attributes = [...choice.matchAll(/\[([\w.-]+)/g)].map(([, attribute = ""]) => attribute);
    if (name !== tag.name || !attributes.every((attribute) => tag.attributes.has(attribute))) return false;
    return /[:=.]/.test(written) ? undefined : true;
  });
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

export function mayUse({ text, tags }: Template, owner: ClassValue): boolean {
  if (!decoratorOf(owner, "Pipe")) return tags.some((tag) => matches(owner, tag) !== false);
  const name = optionOf(owner, "name")?.value;
  return typeof name !== "string" || text.includes(name);
}
