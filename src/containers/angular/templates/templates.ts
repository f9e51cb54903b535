import { dirname, resolve } from "node:path";
import { isInstalled } from "../../../base/installed-paths.js";
import { whileReading } from "../../../base/internal-fault.js";
import { memoize } from "../../../base/memoize.js";
import { position, siteIn } from "../../../base/site.js";
import { is, type ClassValue, type Program } from "../../../interpreter/index.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { CORE, DECLARABLES, decoratorOf, optionOf } from "../metadata.js";
import type { ModelledDirectives } from "../packages/modelled-directives.js";
import { parseTemplate, pathsInExpression, type Tag } from "./parse-template.js";
import { keyOf, keysOf, matches, parseSelectors, pipeSelector, type Selector } from "./selectors.js";
import { TemplateScopes } from "./template-scopes.js";

/** A tag in the template of `host`. */
export interface TagUse {
  host: ClassValue;
  tag: Tag;
}

/** The templates, as far as the placing of elements needs them. */
export type TemplateView = Pick<Templates, "tagsOf" | "pathsIn" | "directivesOn" | "usesOf" | "mayBeUsedUnseen"> & {
  scopes: Pick<TemplateScopes, "sees">;
};

/** The templates and selectors of the classes that have loaded, each indexed for the other. */
export class Templates {
  readonly scopes: TemplateScopes;
  readonly #tags = new Map<ClassValue, Tag[]>();
  readonly #unread: ClassValue[] = [];
  /** Undefined for a selector that could not be evaluated. */
  readonly #selectors = new Map<ClassValue, Selector[] | undefined>();
  readonly #usesByKey = new Map<string, TagUse[]>();
  readonly #directivesByKey = new Map<string, ClassValue[]>();
  /** Each look-up from an element passes all the tags above it. This holds until another class loads. */
  readonly #directivesByTag = new Map<Tag, ClassValue[]>();
  readonly #paths = new Map<ClassValue, string[][]>();
  #classesRead = 0;
  #modelledRead = 0;

  constructor(
    private readonly program: Program,
    readonly modelled: ModelledDirectives,
  ) {
    this.scopes = new TemplateScopes(program, modelled);
  }

  /** Undefined if the template could not be read. */
  tagsOf(host: ClassValue): Tag[] | undefined {
    this.#readNewClasses();
    return this.#tags.get(host);
  }

  /** The names that a class's template and host bindings follow. Few classes are asked about, so this parses anew. */
  pathsIn(host: ClassValue): string[][] {
    return memoize(this.#paths, host, () => {
      const bindings = optionOf(host, "host")?.value;
      const expressions = [...(is(bindings, "object") ? bindings.properties : [])].flatMap(([key, { value }]) =>
        /^[[(]/.test(key) && typeof value === "string" ? value : [],
      );
      if (this.tagsOf(host)) tagsIn(this.program, host, expressions);
      return expressions.flatMap(pathsInExpression);
    });
  }

  /** The tags that a component, directive or pipe applies to. */
  usesOf(directive: ClassValue): TagUse[] {
    this.#readNewClasses();
    const uses = (this.#selectors.get(directive) ?? []).flatMap((selector) =>
      (this.#usesByKey.get(keyOf(selector)) ?? []).filter(({ tag }) => matches(selector, tag)),
    );
    return [...new Set(uses)].filter(({ host }) => this.scopes.sees(host, directive) !== false);
  }

  /** The user's own components, directives and pipes that apply to a tag. */
  directivesOn(use: TagUse): ClassValue[] {
    this.#readNewClasses();
    return memoize(this.#directivesByTag, use.tag, () => this.#match(use));
  }

  #match({ host, tag }: TagUse): ClassValue[] {
    const candidates = new Set<ClassValue>();
    for (const key of keysOf(tag)) for (const each of this.#directivesByKey.get(key) ?? []) candidates.add(each);
    return [...candidates].filter(
      (each) =>
        this.#selectors.get(each)?.some((selector) => matches(selector, tag)) && this.scopes.sees(host, each) !== false,
    );
  }

  hasKnownSelector(directive: ClassValue): boolean {
    this.#readNewClasses();
    return !!this.#selectors.get(directive);
  }

  /** Whether a directive may be used where that cannot be seen, since its selector or a template could not be read. */
  mayBeUsedUnseen(directive: ClassValue): boolean {
    return (
      !this.hasKnownSelector(directive) || this.#unread.some((host) => this.scopes.sees(host, directive) !== false)
    );
  }

  #readNewClasses(): void {
    const { classes } = this.program;
    const modelled = this.modelled.classes;
    if (this.#classesRead < classes.length || this.#modelledRead < modelled.length) this.#directivesByTag.clear();
    while (this.#modelledRead < modelled.length) this.#addSelectors(modelled[this.#modelledRead++]!);
    while (this.#classesRead < classes.length) {
      const owner = classes[this.#classesRead++]!;
      if (decoratorOf(owner, "NgModule")) this.scopes.addModule(owner);
      if (decoratorOf(owner, ...DECLARABLES)) this.#addSelectors(owner);
      if (decoratorOf(owner, "Component") && !isInstalled(owner.site.file)) this.#addTemplate(owner);
    }
  }

  #addSelectors(owner: ClassValue): void {
    const selectors = selectorsOf(owner);
    this.#selectors.set(owner, selectors);
    for (const selector of selectors ?? []) memoize(this.#directivesByKey, keyOf(selector), () => []).push(owner);
  }

  #addTemplate(host: ClassValue): void {
    const tags = tagsIn(this.program, host);
    if (!tags) return void this.#unread.push(host);
    this.#tags.set(host, tags);
    for (const tag of tags) {
      const use = { host, tag };
      for (const key of keysOf(tag)) memoize(this.#usesByKey, key, () => []).push(use);
    }
  }
}

/** Undefined if the template could not be read. */
export function tagsIn(program: Program, host: ClassValue, expressions?: string[]): Tag[] | undefined {
  const { packages, workspace } = program.sources.project;
  const { text, file } = sourceOf(workspace, host);
  if (text === undefined) return undefined;
  const hasBlocks = packages.isAtLeast(CORE, dirname(host.site.file), "17.0.0") !== false;
  const parsed = whileReading(
    () => file ?? host.site.file,
    () => parseTemplate(text, hasBlocks, expressions),
  );
  if (Array.isArray(parsed)) return parsed;
  const site = file ? siteIn(file, position(parsed.line, 1)) : host.site;
  workspace.notice(site, `the template of \`${host.name}\` is not read: ${parsed.reason}`);
  return undefined;
}

/** A template in another language, such as Pug, becomes HTML only in the build. */
function sourceOf(workspace: Workspace, host: ClassValue): { text?: string; file?: string } {
  const url = optionOf(host, "templateUrl")?.value;
  const inline = optionOf(host, "template")?.value;
  if (typeof url !== "string") return typeof inline === "string" ? { text: inline } : {};
  const file = resolve(dirname(host.site.file), url);
  return /\.(?:html?|svg)$/.test(file) && workspace.isFile(file) ? { text: workspace.readText(file), file } : {};
}

export function selectorsOf(owner: ClassValue): Selector[] | undefined {
  const isPipe = !!decoratorOf(owner, "Pipe");
  const text = optionOf(owner, isPipe ? "name" : "selector")?.value;
  if (typeof text !== "string") return text === undefined ? [] : undefined;
  return isPipe ? [pipeSelector(text)] : parseSelectors(text);
}
