import type { Caveat } from "../../../base/caveat.js";
import { memoize } from "../../../base/memoize.js";
import type { ClassValue } from "../../../interpreter/index.js";
import type { Doubt } from "../../../wiring/doubt.js";
import type { Request } from "../../../wiring/model.js";
import { leafReason } from "../../kit/index.js";
import type { Dependency } from "../injectors/dependencies.js";
import { providedBy, type Found, type Injector } from "../injectors/injector.js";
import type { Elements, PlacedDirective } from "./elements.js";
import type { TemplateView, TagUse } from "./templates.js";

export type When = Request["when"];

/** The ways in which a look-up can end once it has left its own element. */
interface Outcomes {
  /** The providers of other elements that answer it. */
  suppliers: { found: Found; when: When }[];
  /** Where no element answers. There is no `environment` if `self` or `host` ends the search. */
  exits: { environment?: Injector; when: When }[];
  /** The doubts on the way, any of which may answer first. */
  doubts: Doubt[];
  /** A provider that answers as far as can be told: the host's own class, or one under a condition or above an outlet. */
  presumed?: Caveat;
}

export function later(a: When, b: When): When {
  return a === "start" ? b : a;
}

/** A point on the way up: the element of a directive, with all that was passed on the way to it. */
interface Step {
  directive: ClassValue;
  when: When;
  /** The way passed an `ng-template`, whose user may put an injector of its own in between. */
  isDetached: boolean;
}

/** Which components are shown, and what lies above each element. It is asked once every route has been read. */
export class Nesting {
  /** The bootstrapped and routed components, and what they show through templates, each with how soon. */
  readonly shown = new Map<ClassValue, When>();
  /** The components and directives that a template shows. */
  readonly inTemplates = new Map<ClassValue, When>();
  readonly #uses = new Map<ClassValue, TagUse[]>();
  readonly #roots = new Map<ClassValue, PlacedDirective[]>();
  #aboveOutlets?: Injector[];

  constructor(
    private readonly templates: TemplateView,
    private readonly elements: Elements,
  ) {
    for (const root of elements.roots) memoize(this.#roots, root.directive, () => []).push(root);
    for (const when of ["start", "first-use"] as const) this.#showFromRoots(when);
  }

  #showFromRoots(when: When): void {
    const isInTime = (root: PlacedDirective): boolean => when === "first-use" || root.timing.when === "start";
    const shown = new Set(this.elements.roots.filter(isInTime).map(({ directive }) => directive));
    for (const host of shown) {
      if (!this.shown.has(host)) this.shown.set(host, when);
      for (const tag of this.templates.tagsOf(host) ?? []) {
        const directives = when === "start" && tag.viewDepth > 0 ? [] : this.templates.directivesOn({ host, tag });
        for (const directive of directives.filter((each) => this.templates.scopes.sees(host, each))) {
          shown.add(directive);
          if (!this.inTemplates.has(directive)) this.inTemplates.set(directive, when);
          if (when === "first-use") memoize(this.#uses, directive, () => []).push({ host, tag });
        }
      }
    }
  }

  /** Follows a look-up from an element upwards, along each way in which that element is shown. */
  resolve(placement: PlacedDirective, dependency: Dependency): Outcomes {
    const outcomes: Outcomes = { suppliers: [], exits: [], doubts: [] };
    const first: Step = { directive: placement.directive, when: "start", isDetached: false };
    if (this.#roots.get(placement.directive)?.includes(placement))
      this.#leaveRoot(placement, first, dependency, outcomes);
    const steps = this.elements.placementOf(placement.directive) === placement ? [first] : [];
    const passed = new Map<ClassValue, Step[]>();
    for (const step of steps) {
      for (const use of this.#uses.get(step.directive) ?? []) {
        const next = this.#passTemplate(use, step, step === first, dependency, outcomes);
        const earlier = next ? memoize(passed, next.directive, () => []) : [];
        if (!next || earlier.some((each) => each.when === next.when && each.isDetached === next.isDetached)) continue;
        earlier.push(next);
        steps.push(next);
        for (const root of this.#roots.get(next.directive) ?? []) this.#leaveRoot(root, next, dependency, outcomes);
      }
    }
    return outcomes;
  }

  /** Searches a tag, the tags around it and their host. Gives the step at the host, if the search goes on from there. */
  #passTemplate(
    use: TagUse,
    step: Step,
    isFirst: boolean,
    dependency: Dependency,
    outcomes: Outcomes,
  ): Step | undefined {
    const { host, tag } = use;
    const { value: token, flags } = dependency;
    const when = tag.viewDepth > 0 ? "first-use" : step.when;
    const isDetached = step.isDetached || !!tag.isDetached;
    const injectors = flags.self
      ? this.#elementsOn(use, step.directive)
      : this.#searchedFrom(use, step.directive, dependency, isFirst);
    const shownWhen = later(when, this.shown.get(host) ?? "first-use");
    for (const injector of injectors) {
      const provider = injector?.listed(token).at(-1);
      if (injector && provider && !provider.assumption)
        outcomes.suppliers.push({ found: { injector, provider, assumption: injector.guess }, when: shownWhen });
      if (injector && provider) outcomes.presumed ??= providedBy({ injector, provider });
      if (!injector || provider) return undefined;
      outcomes.doubts.push(...injector.doubtsAbout(token));
    }
    if (!flags.self && !flags.host) return { directive: host, when, isDetached };
    // With `host`, the host's own class is still found.
    if (flags.self || token !== host) outcomes.exits.push({ when: shownWhen });
    else outcomes.presumed ??= leafReason("from-module", host.site, { name: host.name });
    return undefined;
  }

  /** Nearest first. Undefined stands for a directive whose providers were not read. */
  #searchedFrom(use: TagUse, from: ClassValue, { flags }: Dependency, isFirst: boolean): (Injector | undefined)[] {
    const own = isFirst && flags.skipSelf ? [] : this.#elementsOn(use, from);
    const host = this.elements.placementOf(use.host);
    return [...own, ...this.#elementsAround(use), host?.view, ...(flags.host ? [] : [host?.element])];
  }

  #elementsAround({ host, tag }: TagUse): (Injector | undefined)[] {
    const injectors: (Injector | undefined)[] = [];
    for (let parent = tag.parent; parent; parent = parent.parent)
      injectors.push(...this.#elementsOn({ host, tag: parent }));
    return injectors;
  }

  #elementsOn(use: TagUse, except?: ClassValue): (Injector | undefined)[] {
    const directives = this.templates.directivesOn(use).filter((each) => each !== except);
    return directives.map((each) => this.elements.placementOf(each)?.element);
  }

  #leaveRoot(root: PlacedDirective, step: Step, { value: token, flags }: Dependency, outcomes: Outcomes): void {
    const isLocal = flags.self || flags.host;
    // A routed component sees the elements above its outlet. Which outlet that is, is not worked out.
    const above = root.isRouted && !flags.self ? (this.#aboveOutlets ??= this.#findAboveOutlets()) : [];
    const [found] = above.flatMap((injector) => injector.listed(token).map((provider) => ({ injector, provider })));
    if (found) outcomes.presumed ??= providedBy(found);
    if (step.isDetached || found) return;
    outcomes.doubts.push(...above.flatMap((each) => each.doubtsAbout(token)));
    outcomes.exits.push({
      environment: isLocal ? undefined : root.element.environment,
      when: later(step.when, root.timing.when),
    });
  }

  #findAboveOutlets(): Injector[] {
    const injectors = new Set<Injector | undefined>();
    const hosts = new Set<ClassValue>();
    const pass = (use: TagUse): void => {
      for (const injector of [...this.#elementsOn(use), ...this.#elementsAround(use)]) injectors.add(injector);
      hosts.add(use.host);
    };
    for (const host of this.shown.keys()) {
      const tags = this.templates.tagsOf(host);
      if (!tags) hosts.add(host);
      for (const tag of tags ?? []) if (tag.name.endsWith("router-outlet")) pass({ host, tag });
    }
    for (const host of hosts) {
      const placement = this.elements.placementOf(host);
      injectors.add(placement?.view).add(placement?.element);
      for (const use of this.#uses.get(host) ?? []) pass(use);
    }
    return [...injectors].filter((injector) => injector !== undefined);
  }
}
