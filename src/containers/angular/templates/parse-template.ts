import type { Ast } from "angular-html-parser";
import { lazyLibrary } from "../../../base/lazy-library.js";
import { describeLimit, LIMITS } from "../../../base/limits.js";
import { capitalised } from "../../../base/phrases.js";

/** The HTML parser of Angular's compiler, as Prettier publishes it. The whole compiler does not support Node 20. */
const htmlParser = lazyLibrary<typeof import("angular-html-parser")>("./es-libraries/angular-html-parser.cjs");

/** An element, the `ng-template` that a structural directive stands for, or the use of a pipe, named `|pipe`. */
export interface Tag extends Position {
  name: string;
  /** The attributes that selectors match, without the marks of a binding. A bound attribute has the empty value. */
  attributes: ReadonlyMap<string, string>;
}

interface Position {
  parent?: Tag;
  /** The number of blocks and `ng-template`s around it. Unless this is 0, control flow decides whether it is created. */
  viewDepth: number;
  /** For each of those, the expression that must be true for the view to be created, or the empty text. */
  conditions?: string[];
  /** The element lies in an `ng-template`, which code may create with an injector of its own, or never. */
  isDetached?: boolean;
  /** The element lies in the main block of a `@defer`. */
  isDeferred?: boolean;
  /** The element lies in an ICU message, whose elements get no directives. */
  isInMessage?: boolean;
}

/** Why a template was not read. `line` counts from 1. */
interface TemplateFault {
  reason: string;
  line: number;
}

const PIPE = /"[^"]*"?|'[^']*'?|\|\||\|\s*([\w$]+)/g;
const PATH = /"[^"]*"?|'[^']*'?|(?<![\w$.])(?:this\.)?([a-z_$][\w$]*(?:[?!]?\.[\w$]+)*)(\s*=(?!=))?/gi;
const BINDING = /^(?:\[\(?|\(|bind(?:on)?-|on-)([^\])]*)/;
const TWO_WAY = /^(?:\[\(|bindon-)/;
/** The compiler drops these elements with their content. */
const DROPPED = /^(?:script|style)$/;
/** The structural directives that create their template where it stands. */
const IN_PLACE = /^\*ng(?:If|For|SwitchCase|SwitchDefault)$/;
const NO_ATTRIBUTES: Tag["attributes"] = new Map();

/**
 * The tags of a template, each after its parent. Before Angular 17, which brought blocks, `@` and `}` are plain text.
 * The text of each expression is added to `expressions`.
 */
export function parseTemplate(text: string, hasBlocks = true, expressions?: string[]): Tag[] | TemplateFault {
  // The parser's work grows with the square of the marks that are not matched.
  if ((text.match(/[<{}]/g)?.length ?? 0) > LIMITS.templateMarks.most)
    return { reason: `it is over ${describeLimit("templateMarks")}`, line: 1 };
  try {
    const { rootNodes, errors } = htmlParser().parseHtml(text, {
      canSelfClose: true,
      allowStartTagComments: true,
      isTagNameCaseSensitive: true,
      tokenizeAngularBlocks: hasBlocks,
      tokenizeAngularLetDeclaration: hasBlocks,
    });
    const [error] = errors;
    return error
      ? { reason: error.msg.split(/\.\s/)[0]!, line: error.span.start.line + 1 }
      : new TagCollector(expressions).collect(rootNodes);
  } catch (error) {
    // The parser throws this at an entity beyond Unicode, and at messages nested deeper than the stack.
    if (error instanceof RangeError) return { reason: error.message, line: 1 };
    throw error;
  }
}

/**
 * The names that an expression follows: `cart.items()` gives `["cart", "items"]`. A path that is assigned ends in `=`.
 */
export function pathsInExpression(expression: string): string[][] {
  return [...expression.matchAll(PATH)].flatMap(([, path, assignment]) =>
    path ? [[...path.split(/[?!]?\./), ...(assignment ? ["="] : [])]] : [],
  );
}

class TagCollector {
  readonly #tags: Tag[] = [];
  readonly #pending: [Ast.Node, Position][] = [];

  constructor(private readonly expressions?: string[]) {}

  collect(roots: Ast.Node[]): Tag[] {
    this.#visitNext(roots, { viewDepth: 0 });
    for (let next = this.#pending.pop(); next; next = this.#pending.pop()) this.#visit(...next);
    return this.#tags;
  }

  #visitNext(nodes: Ast.Node[], position: Position): void {
    for (const node of nodes.toReversed()) this.#pending.push([node, position]);
  }

  #visit(node: Ast.Node, position: Position): void {
    switch (node.kind) {
      case "element":
        return this.#visitElement(node, position);
      case "text":
        return this.#addInterpolatedPipes(node.value, position);
      case "letDeclaration":
        return this.#addPipes(node.value, position);
      case "block": {
        for (const { expression } of node.parameters) this.#addPipes(expression, position);
        const condition = conditionOf(node.name, node.parameters[0]?.expression);
        const isDeferred = position.isDeferred || node.name === "defer";
        return this.#visitNext(node.children, { ...embedded(position, condition), isDeferred });
      }
      case "expansion": {
        this.#addPipes(node.switchValue, position);
        const cases = node.cases.flatMap(({ expression }) => expression);
        return this.#visitNext(cases, { ...embedded(position), isInMessage: true });
      }
    }
  }

  #visitElement({ name: fullName, attrs, children }: Ast.Element, outer: Position): void {
    const name = localName(fullName);
    if (DROPPED.test(name)) return;
    if (outer.isInMessage) return this.#visitNext(children, outer);
    const structural = attrs.find((attribute) => attribute.name.startsWith("*"));
    const position = structural ? this.#addStructural(structural, outer) : outer;
    const attributes = new Map<string, string>();
    const inside = { ...position, parent: this.#add(name, attributes, position) };
    for (const attribute of attrs) if (attribute !== structural) this.#addAttribute(attributes, attribute, inside);
    const isTemplate = name === "ng-template" || name === "ng-content";
    if (!attributes.has("ngNonBindable"))
      this.#visitNext(children, isTemplate ? { ...embedded(inside), isDetached: true } : inside);
  }

  #addAttribute(attributes: Map<string, string>, { name, value }: Ast.Attribute, position: Position): void {
    const bound = BINDING.exec(name)?.[1];
    attributes.set(bound ?? localName(name), bound !== undefined || value.includes("{{") ? "" : value);
    if (TWO_WAY.test(name)) {
      attributes.set(`${bound}Change`, "");
      this.expressions?.push(`${value} = $event`);
    }
    if (bound === undefined) this.#addInterpolatedPipes(value, position);
    else this.#addPipes(value, position);
  }

  /** `*tab="let row of rows"` is an `ng-template` with `tab` and `tabOf`. Gives the position of the element within. */
  #addStructural({ name: key, value: expression }: Ast.Attribute, position: Position): Position {
    const name = key.slice(1);
    const inputs = (expression.match(/[a-zA-Z]\w*/g) ?? []).map((word) => name + capitalised(word));
    const parent = this.#add("ng-template", new Map([name, ...inputs].map((input) => [input, ""])), position);
    this.#addPipes(expression, position);
    return {
      ...embedded(position, conditionOf(name, expression)),
      parent,
      isDetached: position.isDetached || !IN_PLACE.test(key),
    };
  }

  #addInterpolatedPipes(text: string, position: Position): void {
    if (this.expressions ?? text.includes("|"))
      for (const part of text.split("{{").slice(1)) this.#addPipes(part.split("}}")[0]!, position);
  }

  #addPipes(expression: string, position: Position): void {
    this.expressions?.push(expression);
    if (!expression.includes("|")) return;
    for (const [, name] of expression.matchAll(PIPE)) if (name) this.#add(`|${name}`, NO_ATTRIBUTES, position);
  }

  #add(
    name: string,
    attributes: Tag["attributes"],
    { parent, viewDepth, conditions, isDetached, isDeferred }: Position,
  ): Tag {
    const tag = { name, attributes, parent, viewDepth, conditions, isDetached, isDeferred };
    this.#tags.push(tag);
    return tag;
  }
}

/** A loop creates its content if its list has a length. */
function conditionOf(block: string, expression = ""): string {
  const [head = ""] = expression.split(";");
  if (block === "if" || block === "ngIf") return /;\s*then\b/.test(expression) ? "" : head.split(" as ")[0]!;
  return block === "for" || block === "ngFor" ? `${head.split(" of ")[1]?.trim()}.length` : "";
}

function embedded(position: Position, condition = ""): Position {
  return { ...position, viewDepth: position.viewDepth + 1, conditions: [...(position.conditions ?? []), condition] };
}

/** The parser gives `<svg:g>` as `:svg:g`, which a selector matches as `g`. */
function localName(name: string): string {
  return name.replace(/^:[^:]*:/, "");
}
