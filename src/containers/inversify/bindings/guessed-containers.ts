import { CONVENTIONS } from "../../../base/conventions.js";
import { memoize } from "../../../base/memoize.js";
import { siteKey, type Site } from "../../../base/site.js";
import { refersTo } from "../../../creation/uncalled.js";
import { namesIn } from "../../../facts/function-names.js";
import type { Expression, ParameterSyntax } from "../../../facts/syntax.js";
import { walk } from "../../../facts/walk.js";
import {
  is,
  isStaticMethod,
  methodsOf,
  parametersOf,
  unknown,
  type ClassValue,
  type FunctionValue,
  type LoadedFile,
  type Program,
  type Scope,
  type Value,
} from "../../../interpreter/index.js";
import type { ReaderContext } from "../../container.js";
import { SOURCES } from "./binding-syntax.js";
import type { ContainerState } from "./bindings.js";
import { loadModule, methodOf, newContainer } from "./container-api.js";
import type { Registry } from "./registry.js";

const SIDES = [
  { label: "front end", words: CONVENTIONS.frontEndFolder.pattern },
  { label: "back end", words: CONVENTIONS.backEndFolder.pattern },
  { label: "main process", words: CONVENTIONS.mainProcessFolder.pattern },
];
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

  /** Loads each module that no container did. A module that names no side goes to every container. */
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
    if (modules[0] && this.#bySide.size > 1) this.#shareBindings(modules[0].site);
  }

  /** The sides are only a guess from names, so a side gets from the others each identifier that it does not bind. */
  #shareBindings(site: Site): void {
    const all = Object.assign(newContainer(this.registry, undefined, site), { label: SHARED, isGuessed: true });
    for (const side of this.#bySide.values()) {
      for (const [id, bindings] of side.bindings) memoize(all.bindings, id, () => bindings);
      side.handle.properties.set("parent", { value: all.handle, site });
    }
  }

  /** Calls the functions that set a container up, or lead to one that does, and that nothing was seen to call. */
  callSetUpFunctions(): void {
    const { program } = this.registry;
    const files = program.files.filter(({ source }) => this.context.isInScope(source.path));
    const functions = files.flatMap((file) => file.functions.filter(({ scope }) => scope.frame.isTopLevel));
    // Functions that a host calls go first, so that the functions below it get their real arguments.
    for (const made of functions) if (isCalledByHost(program, made)) this.#call(made);
    for (const made of functions) if (makesContainer(program, made)) this.#call(made);
    for (const made of functions) if (binds(made)) this.#call(made);
    for (const owner of files.flatMap(({ classes }) => classes))
      if (!owner.syntax.abstract) this.#callSetUpMethods(owner);
  }

  #callSetUpMethods(owner: ClassValue): void {
    const { program } = this.registry;
    for (const method of methodsOf(owner)) {
      if (program.hasCalled(method.syntax) || !(makesContainer(program, method) || binds(method))) continue;
      const args = (parametersOf(owner) ?? []).map((each) => this.#argumentFor(each, owner.scope));
      this.#call(method, isStaticMethod(owner, method.syntax) ? owner : program.construct(owner, args, owner.site));
    }
  }

  #call(callee: FunctionValue, self?: Value): void {
    const { program } = this.registry;
    const { syntax, scope } = callee;
    const args = syntax.parameters.map((each) => this.#argumentFor(each, scope));
    if (!program.hasCalled(syntax)) program.call(callee, args, scope.site(syntax.at), self);
  }

  #argumentFor({ type, at }: ParameterSyntax, scope: Scope): Value {
    const { names } = this.registry.program.sources;
    const target = type?.kind === "type-reference" ? names.resolve(scope.file.source, type.name) : undefined;
    const name = target?.kind === "external" ? (target.name.split(".").at(-1) ?? "") : "";
    if (name === "Container") return this.at(scope.site(at)).handle;
    if (!/^(?:Bind|Rebind|Unbind|IsBound)$/.test(name))
      return unknown("it is an argument from a caller that was not found");
    return methodOf(this.registry, this.at(scope.site(at)), name.charAt(0).toLowerCase() + name.slice(1));
  }
}

/** Whether a function is exported under a name that hosts call, and no file imports it. Its file may be imported. */
function isCalledByHost(program: Program, made: FunctionValue): boolean {
  const { loadedBy, source, scope } = made.scope.file;
  const fact = source.facts.exports.find(
    ({ exported, local }) => CONVENTIONS.startFunction.names.includes(exported) && scope.find(local)?.value === made,
  );
  if (!fact || !loadedBy) return !!fact;
  const isImportedBy = ({ source: importer }: LoadedFile): boolean =>
    [...importer.imported.values()].some(
      ({ imported, index, typeOnly }) =>
        !typeOnly &&
        (imported === fact.exported || imported === "*") &&
        program.sources.importedBy(importer, index) === source,
    );
  return !program.files.some(isImportedBy);
}

function makesContainer(program: Program, callee: FunctionValue): boolean {
  return refersTo(
    program,
    callee,
    (value) => is(value, "external") && value.package === "inversify" && value.name === "Container",
  );
}

/** Whether a function holds a call of the form `bind(id).to…(…)`, whatever it calls its `bind`. */
function binds({ syntax, scope }: FunctionValue): boolean {
  const { path } = scope.file.source;
  const isSource = (name: string | Expression): boolean => typeof name === "string" && SOURCES.has(name);
  let isFound = false;
  const { members } = namesIn(syntax, path);
  // A wrapper's `rebind` and the like are not set-up. `bind` is a method, or else the name of a parameter.
  if (![...members].some(isSource) || (members.has("rebind") && !members.has("bind"))) return false;
  walk(
    syntax,
    path,
    (node) => !(isFound ||= node.kind === "member" && isSource(node.key) && node.object.kind === "call"),
  );
  return isFound;
}
