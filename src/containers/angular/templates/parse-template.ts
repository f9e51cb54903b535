/**
 * Reads the tags of a template and how they nest, in one pass. Angular's own parser also builds every expression's
 * tokens and every position, which costs half as much again as parsing the application's TypeScript.
 */

/** An element, the `ng-template` that a structural directive stands for, or the use of a pipe, named `|pipe`. */
export interface Tag extends Position {
  name: string;
  /** What selectors match, without the marks of a binding. A bound attribute has the empty value. */
  attributes: ReadonlyMap<string, string>;
}

interface Position {
  parent?: Tag;
  /** Control flow decides whether it is created. */
  isConditional?: boolean;
  /** It lies in an `ng-template`, which code may create with an injector of its own, or never. */
  isDetached?: boolean;
  /** It lies in the main block of a `@defer`. */
  isDeferred?: boolean;
  /** It lies under `ngNonBindable`, where no directive applies. */
  isInert?: boolean;
}

const BLOCKS = "if|else(?:\\s+if)?|for|empty|switch|case|default|defer|placeholder|loading|error";
const MARK = new RegExp(`<!--|</?[a-zA-Z][^\\s<>/"'=]*|\\{\\{(?!\\{)|[{}]|@let\\s|@(?:${BLOCKS})\\b\\s*(?=[({])`, "g");
const ATTRIBUTE = /[\s/]*([^\s<>/=]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|([^\s>]*)))?/y;
const TAG_END = /[\s/=]*>?/y;
const INTERPOLATION_END = /\}\}|(?=<[a-zA-Z/!])/g;
const COMMENT_END = /-->/g;
const BLOCK_START = /\s*\{/y;
const EXPRESSION_MARK = /"[^"]*"?|'[^']*'?|[();]/g;
const PIPE = /"[^"]*"?|'[^']*'?|\|\||\|\s*([\w$]+)/g;
const BINDING = /^(?:\[\(?|\(|bind(?:on)?-|on-)([^\])]*)/;
const TWO_WAY = /^(?:\[\(|bindon-)/;

const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const RAW_TEXT = /^(?:script|style|textarea)$/;
const CLOSED_BY_SIBLING = /^(?:li|p|td|th|tr|option|dt|dd)$/;
/** The structural directives that create their template where it stands. */
const IN_PLACE = /^\*ng(?:If|For|SwitchCase|SwitchDefault)$/;
const BRACE = "{";
const NO_ATTRIBUTES: Tag["attributes"] = new Map();
const TOP: Position = {
  parent: undefined,
  isConditional: undefined,
  isDetached: undefined,
  isDeferred: undefined,
  isInert: undefined,
};

/** Any text is accepted: what is left open ends with the text. */
export function parseTemplate(text: string): Tag[] {
  return new TemplateParser(text).parse();
}

class TemplateParser {
  readonly #tags: Tag[] = [];
  /** The open elements and braces, each with the position of its content. */
  readonly #open: { name: string; inside: Position }[] = [];
  readonly #openCounts = new Map<string, number>();
  #at = 0;

  constructor(private readonly text: string) {}

  parse(): Tag[] {
    for (let found = this.#match(MARK); found; found = this.#match(MARK)) {
      const [mark] = found;
      if (mark === "<!--") this.#textUntil(COMMENT_END);
      else if (mark === "{{") this.#addPipes(this.#textUntil(INTERPOLATION_END), this.#position);
      else if (mark === "{") this.#push(BRACE, { ...this.#position, isConditional: true });
      else if (mark === "}") this.#close(BRACE);
      else if (mark.startsWith("@let")) this.#addPipes(this.#expressionUntil(";"), this.#position);
      else if (mark.startsWith("@")) this.#openBlock(mark);
      else if (mark.startsWith("</")) this.#close(localName(mark.slice(2)));
      else this.#openElement(localName(mark.slice(1)));
    }
    return this.#tags;
  }

  get #position(): Position {
    return this.#open.at(-1)?.inside ?? TOP;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.text);
    if (found) this.#at = pattern.lastIndex;
    return found;
  }

  #textUntil(end: RegExp): string {
    const start = this.#at;
    const found = this.#match(end);
    if (!found) this.#at = this.text.length;
    return this.text.slice(start, found?.index);
  }

  /** Reads up to a mark that is outside all strings and parentheses. */
  #expressionUntil(end: ";" | ")"): string {
    const start = this.#at;
    let depth = 0;
    for (let found = this.#match(EXPRESSION_MARK); found; found = this.#match(EXPRESSION_MARK)) {
      depth += Number(found[0] === "(") - Number(found[0] === ")");
      if (found[0] === end && depth <= 0) return this.text.slice(start, this.#at);
    }
    this.#at = this.text.length;
    return this.text.slice(start);
  }

  #openBlock(mark: string): void {
    const position = this.#position;
    if (this.text[this.#at] === "(") this.#addPipes(this.#expressionUntil(")"), position);
    const isDeferred = position.isDeferred || mark.startsWith("@defer");
    if (this.#match(BLOCK_START)) this.#push(BRACE, { ...position, isConditional: true, isDeferred });
  }

  #openElement(name: string): void {
    if (this.#open.at(-1)?.name === name && CLOSED_BY_SIBLING.test(name)) this.#close(name);
    const written: [string, string][] = [];
    for (let found = this.#match(ATTRIBUTE); found; found = this.#match(ATTRIBUTE))
      written.push([found[1]!, found[2] ?? found[3] ?? found[4] ?? ""]);
    const isClosed = this.#match(TAG_END)?.[0].endsWith("/>") || VOID.test(name);
    const structural = written.find(([key]) => key.startsWith("*"));
    const position = structural ? this.#addStructural(...structural) : this.#position;
    const attributes = new Map<string, string>();
    const tag = this.#add(name, attributes, position);
    const inside = { ...position, parent: tag };
    for (const [key, value] of written) if (!key.startsWith("*")) this.#addAttribute(attributes, key, value, inside);
    if (isClosed) return;
    if (name === "ng-template" || name === "ng-content")
      Object.assign(inside, { isConditional: true, isDetached: true });
    if (attributes.has("ngNonBindable")) inside.isInert = true;
    if (RAW_TEXT.test(name)) this.#textUntil(new RegExp(`</${name}`, "g"));
    else this.#push(name, inside);
  }

  #addAttribute(attributes: Map<string, string>, key: string, value: string, position: Position): void {
    const bound = BINDING.exec(key)?.[1];
    const isInterpolated = value.includes("{{");
    attributes.set(bound ?? key, bound !== undefined || isInterpolated ? "" : value);
    if (TWO_WAY.test(key)) attributes.set(`${bound}Change`, "");
    if (bound !== undefined) this.#addPipes(value, position);
    else if (isInterpolated)
      for (const part of value.split("{{").slice(1)) this.#addPipes(part.split("}}")[0]!, position);
  }

  /** `*tab="let row of rows"` is an `ng-template` with `tab` and `tabOf`. Gives the position of the element within. */
  #addStructural(key: string, expression: string): Position {
    const position = this.#position;
    const name = key.slice(1);
    const inputs = (expression.match(/[a-zA-Z]\w*/g) ?? []).map(
      (word) => name + word[0]!.toUpperCase() + word.slice(1),
    );
    const parent = this.#add("ng-template", new Map([name, ...inputs].map((input) => [input, ""])), position);
    this.#addPipes(expression, position);
    return { ...position, parent, isConditional: true, isDetached: position.isDetached || !IN_PLACE.test(key) };
  }

  #addPipes(expression: string, position: Position): void {
    if (!expression.includes("|")) return;
    for (const [, name] of expression.matchAll(PIPE)) if (name) this.#add(`|${name}`, NO_ATTRIBUTES, position);
  }

  #add(name: string, attributes: Tag["attributes"], position: Position): Tag {
    const { parent, isConditional, isDetached, isDeferred } = position;
    const tag = { name, attributes, parent, isConditional, isDetached, isDeferred };
    if (!position.isInert) this.#tags.push(tag);
    return tag;
  }

  #push(name: string, inside: Position): void {
    this.#open.push({ name, inside });
    this.#openCounts.set(name, (this.#openCounts.get(name) ?? 0) + 1);
  }

  /** Closes all that was left open inside, too. An end that has no start is ignored. */
  #close(name: string): void {
    if (!this.#openCounts.get(name)) return;
    for (let top = this.#open.pop(); top; top = this.#open.pop()) {
      this.#openCounts.set(top.name, this.#openCounts.get(top.name)! - 1);
      if (top.name === name) return;
    }
  }
}

/** A selector matches `svg:g` as `g`. */
function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
