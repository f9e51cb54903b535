import type { Tag } from "./parse-template.js";

/** One of the alternatives between a selector's commas. Angular's selectors have no combinators. */
export interface Selector {
  name?: string;
  /** An empty value matches any. */
  attributes: [name: string, value: string][];
  classes: string[];
  /** The selectors that the `:not(…)` parts rule out. */
  excluded: Selector[];
}

const PART = /:not\(|[),]|([.#]?)([\w-]+)|\[([\w.*\\$-]+)(?:=["']?([^[\]"']*)["']?)?\]/g;

/** The key of a selector that names neither an element nor an attribute, and so must be tried on every tag. */
const ANY_TAG = "*";

export function parseSelectors(text: string): Selector[] {
  const selectors = [emptySelector()];
  let current = selectors[0]!;
  for (const [part, prefix, word, attribute, value = ""] of text.matchAll(PART)) {
    if (part === ",") selectors.push((current = emptySelector()));
    else if (part === ":not(") selectors.at(-1)!.excluded.push((current = emptySelector()));
    else if (part === ")") current = selectors.at(-1)!;
    else if (attribute) current.attributes.push([attribute.replaceAll("\\", ""), value.toLowerCase()]);
    else if (prefix === "#") current.attributes.push(["id", word!.toLowerCase()]);
    else if (prefix === ".") current.classes.push(word!.toLowerCase());
    else current.name = word;
  }
  return selectors.filter((selector) => selector.excluded.length > 0 || keyOf(selector) !== ANY_TAG);
}

export function pipeSelector(name: string): Selector {
  return { ...emptySelector(), name: `|${name}` };
}

function emptySelector(): Selector {
  return { attributes: [], classes: [], excluded: [] };
}

export function matches({ name, attributes, classes, excluded }: Selector, tag: Tag): boolean {
  const hasAttribute = ([key, value]: [string, string]): boolean =>
    tag.attributes.has(key) && (value === "" || tag.attributes.get(key)?.toLowerCase() === value);
  return (
    (name === undefined ? !tag.name.startsWith("|") : name === tag.name) &&
    attributes.every(hasAttribute) &&
    classes.every((each) => classesOf(tag).includes(each)) &&
    !excluded.some((each) => matches(each, tag))
  );
}

/** A key that every tag has which the selector matches. Indexing by it spares matching each selector with each tag. */
export function keyOf({ name, attributes: [attribute], classes: [className] }: Selector): string {
  if (attribute) return `[${attribute[0]}`;
  return className === undefined ? (name ?? ANY_TAG) : `.${className}`;
}

export function keysOf(tag: Tag): string[] {
  const keys = [ANY_TAG, tag.name];
  for (const key of tag.attributes.keys()) keys.push(`[${key}`);
  for (const className of classesOf(tag)) keys.push(`.${className}`);
  return keys;
}

function classesOf({ attributes }: Tag): string[] {
  return attributes.get("class")?.toLowerCase().match(/\S+/g) ?? [];
}
