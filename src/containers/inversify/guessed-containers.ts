import type { FunctionSyntax, ParameterSyntax } from "../../facts/syntax.js";
import { construct } from "../../interpreter/evaluate/construction.js";
import { functionOf, parametersOf } from "../../interpreter/values/classes.js";
import { unknown, type ClassValue, type FunctionValue, type Value } from "../../interpreter/values/value.js";
import { memoize } from "../../base/memoize.js";
import { siteKey, type Site } from "../../base/site.js";
import type { ReaderContext } from "../container.js";
import type { ContainerState } from "./bindings.js";
import { loadModule, methodOf, newContainer } from "./container-api.js";
import type { Registry } from "./registry.js";

const SIDES = [
  { label: "front end", words: /^(?:browser|frontend|client|renderer|webview)$/ },
  { label: "back end", words: /^(?:node|backend|server)$/ },
  { label: "main process", words: /^electronmain$/ },
];
const CALLED_BY_HOST = /^(?:activate|bootstrap|handler|main|run|start)$/;
const SHARED = "container modules";

/**
 * Stands in for containers that are out of sight, such as one in generated code. Modules for a front end and for
 * a back end bind the same identifiers and never meet, so each side gets a container of its own.
 */
export class GuessedContainers {
  readonly #bySide = new Map<string, ContainerState>();

  constructor(
    private readonly registry: Registry,
    private readonly context: ReaderContext,
  ) {}

  /** The container for a file's side. */
  at(site: Site, label = this.#sideOf(site)): ContainerState {
    return memoize(this.#bySide, label, () =>
      Object.assign(newContainer(this.registry, undefined, site), { label, isGuessed: true }),
    );
  }

  /** The innermost folder that names a side decides, and failing that the file's name. */
  #sideOf({ file }: Site): string {
    const names = this.context.project.workspace.display(file).toLowerCase().split("/").reverse();
    for (const name of [...names.slice(1), ...names.slice(0, 1)]) {
      const words = [name.replaceAll(/[^a-z]/g, ""), ...name.split(/[^a-z]+/)];
      const side = SIDES.find((each) => words.some((word) => each.words.test(word)));
      if (side) return side.label;
    }
    return SHARED;
  }

  /** Loads each module that no container did. One that names no side goes to all of them. */
  loadModules(covered: Set<string>): void {
    const modules = [...this.registry.modules.values()].filter(
      ({ isLoaded, site }) => !isLoaded && this.context.isInScope(site.file) && !covered.has(siteKey(site)),
    );
    const sides = new Set(modules.map(({ site }) => this.#sideOf(site)).filter((side) => side !== SHARED));
    for (const module of modules) {
      const own = this.#sideOf(module.site);
      for (const side of own === SHARED && sides.size > 0 ? sides : [own])
        loadModule(module, this.at(module.site, side));
    }
  }

  /** Calls the functions that set a container up, or lead to one that does, and that nothing was seen to call. */
  callSetUpFunctions(): void {
    const { state, classes } = this.registry.program;
    const functions = [...state.files.values()].flatMap((file) =>
      file.functions.filter(({ scope }) => scope.frame.isTopLevel),
    );
    // What a host calls goes first, so that the functions below it get their real arguments.
    for (const made of functions)
      if (CALLED_BY_HOST.test(made.syntax.name ?? "") && !made.scope.file.loadedBy) this.#call(made);
    for (const made of functions) if (makesContainer(made.syntax)) this.#call(made);
    for (const made of functions) if (binds(made.syntax)) this.#call(made);
    for (const owner of classes.filter(({ syntax }) => !syntax.abstract)) this.#callSetUpMethods(owner);
  }

  #callSetUpMethods(owner: ClassValue): void {
    const { scope, site } = owner;
    for (const member of owner.syntax.members) {
      const syntax = functionOf(member);
      if (!syntax || !(makesContainer(syntax) || binds(syntax))) continue;
      const method: FunctionValue = { kind: "function", syntax, scope, home: owner };
      if (!this.#isUncalled(method)) continue;
      const args = (parametersOf(owner) ?? []).map((each) => ({ value: this.#argumentFor(each, site), site }));
      this.#call(method, member.static ? owner : construct(this.registry.program.state, owner, args, site));
    }
  }

  #isUncalled({ syntax, scope }: FunctionValue): boolean {
    return !this.registry.program.state.called.has(syntax) && this.context.isInScope(scope.file.source.path);
  }

  #call(callee: FunctionValue, self?: Value): void {
    const site = callee.scope.site(callee.syntax.at);
    const args = callee.syntax.parameters.map((each) => this.#argumentFor(each, site));
    if (this.#isUncalled(callee)) this.registry.program.call(callee, args, site, self);
  }

  #argumentFor({ type }: ParameterSyntax, site: Site): Value {
    const name = type?.kind === "type-reference" ? type.name.at(-1) : undefined;
    if (name === "Container") return this.at(site).handle;
    const isMethod = name !== undefined && /^(?:Bind|Rebind|Unbind|IsBound)$/.test(name);
    if (isMethod)
      return methodOf(
        this.registry,
        this.at(site),
        name.replace(/^./, (first) => first.toLowerCase()),
      );
    return unknown("it is an argument from a caller that was not found");
  }
}

function makesContainer({ body }: FunctionSyntax): boolean {
  return body.kind === "deferred" && /\bnew (?:\w+\.)?Container\(/.test(body.text);
}

function binds({ body }: FunctionSyntax): boolean {
  return body.kind === "deferred" && /\bbind(?:<.*>)?\(.*\)\s*\.to/.test(body.text);
}
