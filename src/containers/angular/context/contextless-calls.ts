import { basename } from "node:path";
import { groupBy } from "../../../base/collections.js";
import { siteKey } from "../../../base/site.js";
import { isOnlyForTypes } from "../../../facts/file-facts.js";
import type { SyntaxNode } from "../../../facts/walk.js";
import {
  annotationsOn,
  lineageOf,
  siteInClass,
  type ClassValue,
  type Program,
  type SourceFile,
} from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import type { ContextlessCall } from "../../../wiring/wrong-objects.js";
import { CORE, DECLARABLES, decoratorOf, isCompiled } from "../metadata.js";
import type { Templates } from "../templates/templates.js";
import type { Call, Routine } from "./call-reader.js";
import type { Roles } from "./roles.js";
import { Routines } from "./routines.js";

type Place = ContextlessCall["place"];
type Link = { routine: Routine; call: Call };

const HOOK = /^ng(?:OnInit|OnChanges|DoCheck|OnDestroy|After(?:View|Content)(?:Init|Checked))$/;
const GUARD = /^(?:can(?:Activate|ActivateChild|Deactivate|Load|Match)|resolve)$/;

/** Finds the chains of calls that lead from a place with no injection context to a function that needs one. */
export class ContextlessCalls {
  readonly #routines: Routines;
  /** The code that no application starts is read on top of an application, and must not repeat its findings. */
  readonly #reported = new Set<string>();

  constructor(
    private readonly program: Program,
    private readonly templates: Templates,
  ) {
    this.#routines = new Routines(program);
  }

  /** `isStarted` says that the first file of the program is an entry point. */
  find(components: Component[], roles: Roles, isStarted: boolean): ContextlessCall[] {
    const routines = this.#routines;
    routines.update(roles.interceptors);
    const found: ContextlessCall[] = [];
    const byClass = groupBy(components, (component) => component.class);
    let awaited: Set<SyntaxNode> | undefined;
    const awaitedAtStart = (): Set<SyntaxNode> =>
      (awaited ??= routines.awaitedBy([...roles.awaitedAtStart], (owner) => byClass.has(owner)));
    const isAwaitedCallback = ({ target }: Call, { kind, name }: Place): boolean =>
      kind === "callback" && name === "then" && awaitedAtStart().has(target!);
    const report = (routine: Routine, call: Call, place: Place, isAwaited: boolean): void => {
      const chain = this.#chainFrom({ routine, call });
      const last = chain?.at(-1)!.call;
      const key = last && `${siteKey(place.site)} ${siteKey(last.site)}`;
      if (!chain || !key || this.#reported.size === this.#reported.add(key).size) return;
      const links = isAwaitedCallback(call, place) ? chain.slice(1) : chain;
      const isAtStart = isAwaited && links.every((link) => link.call.isSure && !isAsync(link.call.target));
      const owner = routine.owner || basename(place.site.file);
      const holders = routine.self ? (byClass.get(routine.self) ?? []) : [];
      found.push({ place, owner, calls: stepsOf(chain, owner), ...last.need, components: holders, isAtStart });
    };
    const tops = [...routines.tops].flatMap(([file, all]) => all.map((routine) => ({ routine, file })));
    for (const [code, routine] of routines.all) {
      for (const call of routine.calls.filter((each) => routines.mayNeedContext(each))) {
        const lost = call.lostAt();
        const place = lost ?? (call.defaultOf === undefined ? this.#placeOfMethod(code, routine, roles) : undefined);
        if (!place) continue;
        const isAwaited = place.kind === "after-await" ? awaitedAtStart().has(code) : isAwaitedCallback(call, place);
        report(routine, call, place, isAwaited);
      }
    }
    for (const { routine, file } of tops) {
      for (const call of routine.calls.filter((each) => routines.mayNeedContext(each))) {
        const place = call.lostAt() ?? { kind: "top-of-file", name: routine.owner, site: call.site };
        report(routine, call, place, isStarted && place.kind === "top-of-file" && this.#loadsWithEntry(file.source));
      }
    }
    return found;
  }

  /** The shortest way from a call to a function of Angular's, on which the context would have to be passed along. */
  #chainFrom(first: Link): Link[] | undefined {
    const chains = [[first]];
    const passed = new Set<Call>();
    for (const chain of chains) {
      const { need, target, argumentCount } = chain.at(-1)!.call;
      if (need) return chain;
      const routine = this.#routines.all.get(target!);
      // A callback's caller is a package, which knows of no way to avoid a call.
      const isInCallback = chain.every((link) => link.call.name === "");
      for (const call of routine?.calls ?? []) {
        const isAvoided = (call.dependsOnCaller && !isInCallback) || (call.defaultOf ?? Infinity) < argumentCount;
        if (isAvoided || passed.has(call) || !this.#routines.mayNeedContext(call) || call.lostAt()) continue;
        passed.add(call);
        chains.push([...chain, { routine: routine!, call }]);
      }
    }
    return undefined;
  }

  /** Whether Angular itself calls a method, with no context. */
  #placeOfMethod(code: SyntaxNode, { self, name = "" }: Routine, { guards }: Roles): Place | undefined {
    const member = self?.syntax.members.find(({ value, role }) => value === code && role !== "constructor");
    if (!self || !member || member.static) return undefined;
    const heirs = this.program.classes.filter((each) => lineageOf(each).includes(self));
    const isBound = annotationsOn(self, name).some(
      (each) => each.package === CORE && /^(?:Host|Input)/.test(each.name),
    );
    const isHook = HOOK.test(name) || (name === "transform" && heirs.some((each) => decoratorOf(each, "Pipe")));
    const place = { name, site: siteInClass(self, member) };
    if (isHook && heirs.some((each) => (name === "ngOnDestroy" ? isCompiled(each) : decoratorOf(each, ...DECLARABLES))))
      return { kind: "hook", ...place };
    if (GUARD.test(name) && heirs.some((each) => guards.has(each))) return { kind: "guard", ...place };
    const isInTemplate = (host: ClassValue): boolean => this.templates.pathsIn(host).some(([first]) => first === name);
    return isBound || heirs.some(isInTemplate) ? { kind: "template", ...place } : undefined;
  }

  /** Whether the entry point's `import` statements lead to a file. An `import()` may fail without ending start-up. */
  #loadsWithEntry(wanted: SourceFile): boolean {
    const { sources, files } = this.program;
    const reached = new Set([files[0]!.source]);
    for (const file of reached) {
      for (const [index, fact] of file.facts.imports.entries()) {
        const imported = isOnlyForTypes(fact) ? undefined : sources.importedBy(file, index);
        if (imported) reached.add(imported);
      }
    }
    return reached.has(wanted) && this.program.wasLoadedWithEntry(wanted);
  }
}

/** An error in an async function only rejects its promise. */
function isAsync(code: SyntaxNode | undefined): boolean {
  return code?.kind === "function" && !!code.async;
}

/** A callback has no name, so its calls count as those of the function around it. */
function stepsOf(chain: Link[], owner: string): ContextlessCall["calls"] {
  const { name: first, self } = chain[0]!.routine;
  let caller = self && first !== undefined && first !== owner ? `${owner}.${first}` : owner;
  return chain.flatMap(({ call: { name, site } }) => {
    if (name === "") return [];
    const step = { caller, name, site };
    caller = name;
    return step;
  });
}
