import { assume } from "../../../base/assumptions.js";
import type { Assumption } from "../../../base/caveat.js";
import { identityOf, intendedValue, is, unknown, type LoadedFile, type Value } from "../../../interpreter/index.js";
import {
  isEdge,
  type Component,
  type Edge,
  type Request,
  type UndefinedToken,
  type Unresolved,
  type Wiring,
  type Rules,
} from "../../../wiring/model.js";
import type { ObjectFacts } from "../../../wiring/wrong-objects.js";
import type { Reader } from "../../container.js";
import { aboutRead, coveredSites } from "../components.js";
import { weighMisses, type Miss } from "../missing/misses.js";
import { FACTORY, type Builder } from "./builder.js";
import { hasEntryName } from "./entry-name.js";
import { isRegistration } from "./own-helpers.js";
import { findTargets, type Point, type TokenTarget } from "./points.js";
import { assumeNotReplaced } from "./replacements.js";
import { RequestMisses } from "./request-misses.js";
import type { UnseenProviders } from "./unseen-providers.js";
import { FAILURE_EXPECTED, type RunningSpec } from "../specs/running-spec.js";

/** A call that asks the container for a token. */
type ResolveCall = Pick<Point, "token" | "site" | "find" | "isMany" | "onUndefined" | "onMissing">;

/** The rules that differ among the containers that create a component only when code asks for it. */
interface OnDemandRules extends Rules {
  /** The targets that a framework asks for at some time. */
  expected(): TokenTarget[];
  /**
   * The targets of calls that start-up did not run. This method is called first, and may add the registrations of such
   * calls.
   */
  written?(): TokenTarget[];
  /** Makes a component of every registration that has none yet. */
  addRemaining(): void;
  /** The facts about wrong objects among the finished components. */
  objectFacts?(components: Component[]): ObjectFacts;
  /** Faults that arise as the files load. `isMissed` says whether a token is surely asked for and not found. */
  faultsOnLoad?(isMissed: (token: Value) => boolean): UndefinedToken[];
  /** Whether a cycle through this injection fails in some orders of requests only. */
  dependsOnOrder?(edge: Edge): boolean;
}

interface Asked {
  resolveCall: ResolveCall;
  targets?: TokenTarget[];
  assumption?: Assumption;
  isAfterAwait: boolean;
  /** The condition that the call runs under, or else the `try` that lets the application go on if it throws. */
  guard?: Assumption;
  /** The name of the test that makes the call, in a spec. */
  test?: string;
}

/** The requests that an application makes, and the wiring that they lead to. */
export class RequestLog {
  readonly #asked: Asked[] = [];
  /** The registrations that could not be followed. */
  readonly unresolved: Unresolved[] = [];
  #known = new Set<Component>();
  /** A manifest or the user names the first file as the start. */
  #isNamed = false;
  readonly #misses: RequestMisses;
  #spec?: RunningSpec;

  constructor(
    private readonly builder: Builder,
    private readonly unseen: UnseenProviders,
  ) {
    this.#misses = new RequestMisses(builder, unseen);
  }

  /** Whether the first file is an entry point. A file that nothing imports may instead be loaded by a framework. */
  get beganAtEntryPoint(): boolean {
    const { program } = this.builder;
    return this.#isNamed || hasEntryName(program) || program.files[0]?.source.facts.exports.length === 0;
  }

  get isInSpec(): boolean {
    return !!this.#spec;
  }

  get hasRequests(): boolean {
    return this.#asked.length > 0;
  }

  /** Answers a call such as `get(Orders)`: an injection if a component is being created, and otherwise a request. */
  ask(resolveCall: ResolveCall): Value {
    const { builder } = this;
    const { program, replay } = builder;
    if (replay.isIgnoring) return unknown("it is looked up later");
    const moment = replay.momentAt(resolveCall.site);
    if (moment && replay.holder) {
      const { phase, assumption } = moment;
      const via = phase.name === FACTORY.name ? "factory" : "lookup";
      return builder.inject(replay.holder, { ...resolveCall, via, stage: phase.stage, assumption });
    }
    const attempt = this.#spec?.attempt(resolveCall.site);
    const { assumption } = attempt ?? program;
    const { isErrorSwallowed, loading } = program.control;
    // A runner waits for each test, so nothing else runs in between.
    const isAfterAwait = program.control.isAfterAwait && !attempt;
    const targets = is(resolveCall.token, "unloaded") ? undefined : findTargets(resolveCall, resolveCall.token);
    const guard = isErrorSwallowed && !attempt ? assume("error-caught", resolveCall.site) : assumption;
    const asked = { resolveCall, targets, assumption, isAfterAwait, guard, test: attempt?.test };
    this.#asked.push(asked);
    // After an `await`, files that are still loading here will have finished. So that wiring is read at the end.
    const values = (targets ?? []).map(({ component }) =>
      isAfterAwait && component.kind !== "value" && !loading.every(hasDeclaredAll)
        ? component.class && program.emptyInstance(component.class)
        : builder.wire(component),
    );
    // Only here is the order of registrations and requests certain, so that a later registration comes too late.
    if (!isAfterAwait) this.#noteSureMisses(asked);
    return (
      (values.length === 1 && !resolveCall.isMany ? values[0] : undefined) ?? unknown("it comes from the container")
    );
  }

  /** The methods of a `Reader` that follow from the requests. */
  reading(rules: OnDemandRules): Pick<Reader, "startedFromOutside" | "enterSpec" | "readStarted" | "readRest"> {
    return {
      startedFromOutside: () => void (this.#isNamed = true),
      enterSpec: (spec) => void ([this.#spec, this.unseen.isInSpec] = [spec, true]),
      readStarted: () => (this.#spec ? this.#readSpec(rules) : [this.#read(rules, false)]),
      readRest: (started) => {
        const readBefore = this.#known;
        const covered = coveredSites(started);
        const rest = this.#read(rules, true);
        const isNew = ({ site, kind }: Component): boolean => kind !== "value" && !covered.has(site);
        const isOfNew = ({ injection }: UndefinedToken): boolean =>
          !injection || (!readBefore.has(injection.from) && isNew(injection.from));
        const undefinedTokens = rest.undefinedTokens.filter(isOfNew);
        const components = rest.components.some(isNew) ? rest.components : [];
        const requests = components.length > 0 ? rest.requests : [];
        return [{ ...rest, ...factsAbout(rest, isNew), undefinedTokens, components, requests }];
      },
    };
  }

  /** Nothing asks a test's container but the calls that were seen. */
  #readSpec(rules: OnDemandRules): Wiring[] {
    const asks = this.#asked.flatMap(({ resolveCall: { site }, targets = [undefined], test = "", assumption }) =>
      assumption === FAILURE_EXPECTED ? [] : targets.map((target) => ({ site, test, component: target?.component })),
    );
    if (!asks[0]) return [];
    const wiring = this.#read({ ...rules, written: undefined, expected: () => [], addRemaining: () => {} }, false);
    return [{ ...wiring, tested: { test: asks[0].test, asks, subjects: [] } }];
  }

  #read(rules: OnDemandRules, isComplete: boolean): Wiring {
    const seen = this.#seenRequests();
    for (const { component } of seen) this.builder.wire(component);
    for (const asked of this.#asked) if (asked.isAfterAwait) this.#noteSureMisses(asked);
    const expected = this.#wireExpected(rules);
    const { components, slots } = this.builder;
    const misses = isComplete ? this.#misses.ofAllSlots() : this.#missesOfRequests(expected);
    const { missingProviders, unresolved } = weighMisses(this.unseen.program, misses);
    const sure = surelyReached([...seen, ...expected]);
    const assumptionFor = (component: Component): Assumption | undefined =>
      sure.has(component) ? undefined : assumingAskedFor(component);
    assumeOrder(components, surelyReached(seen), rules);
    this.#known = new Set(components);
    const tokens = slots.flatMap(({ undefinedToken: token, holder }) =>
      token ? [{ ...token, assumption: token.assumption ?? assumptionFor(holder) }] : [],
    );
    const isMissed = this.#missTest(sure);
    const others = topsFirst(components).map((component): Request => ({
      component,
      when: "first-use",
      assumption: assumptionFor(component),
    }));
    return {
      components,
      missingProviders,
      ...rules.objectFacts?.(components),
      requests: [...seen, ...expected, ...others],
      undefinedTokens: [...(rules.faultsOnLoad?.(isMissed) ?? []), ...this.#undefinedRequests(), ...tokens],
      unresolved: [...unresolved, ...this.builder.unfinished, ...this.unresolved],
      policy: rules.policy,
      wording: rules.wording,
    };
  }

  /** Builds every remaining component. Gives the requests that are expected after start-up. */
  #wireExpected(rules: OnDemandRules): Request[] {
    const targets = [...(rules.written?.() ?? []), ...rules.expected()];
    const expected = targets.map((target): Request => ({ ...target, when: "first-use" }));
    for (const { component } of expected) this.builder.wire(component);
    this.#wireAll();
    rules.addRemaining();
    this.#wireAll();
    return expected;
  }

  #noteSureMisses({ resolveCall, targets, guard }: Asked): void {
    if (!targets && !is(resolveCall.token, "unloaded")) this.#misses.calls.push({ ...resolveCall, guard });
    for (const { component, assumption } of guard ? [] : (targets ?? []))
      if (!assumption) this.#misses.walk.follow(component, { when: "start" });
  }

  #missesOfRequests(expected: Request[]): Miss[] {
    const guarded = this.#asked.flatMap(({ targets = [], guard }) =>
      targets.map((target): Request => ({ ...target, when: "start", assumption: guard ?? target.assumption })),
    );
    for (const request of [...expected.filter((each) => !each.assumption), ...guarded])
      this.#misses.walk.follow(request.component, request);
    this.#misses.followWritten(expected.filter((each) => each.assumption));
    const misses = this.#misses.ofRequests();
    const edges = this.builder.slots.flatMap(({ token, injections }) =>
      injections.filter(isEdge).map((edge) => [edge, token] as const),
    );
    const requested = this.#asked.flatMap(({ resolveCall: { token }, targets = [] }) =>
      targets.map(({ component }) => ({ component, token })),
    );
    assumeNotReplaced(this.unseen, new Map(edges), requested, misses, isRegistration);
    return misses;
  }

  /** Tells whether a token is surely asked for, and not found. */
  #missTest(sure: Set<Component>): (token: Value) => boolean {
    const slots = this.builder.slots.filter(({ holder, point }) => sure.has(holder) && !point.assumption);
    const unanswered = this.#asked.filter(({ targets, assumption }) => !targets && !assumption);
    const missed = [
      ...slots.map((slot) => slot.missedToken),
      ...unanswered.map(({ resolveCall }) => resolveCall.token),
    ];
    return (token) => missed.some((each) => identityOf(each) === identityOf(token));
  }

  #seenRequests(): Request[] {
    const inOrder = this.#asked.toSorted((a, b) => Number(a.isAfterAwait) - Number(b.isAfterAwait));
    return inOrder.flatMap((asked) => {
      asked.targets ??= findTargets(asked.resolveCall, intendedValue(asked.resolveCall.token));
      return (asked.targets ?? []).map(({ component, assumption }): Request => {
        return { component, when: "start", assumption: asked.assumption ?? assumption };
      });
    });
  }

  #undefinedRequests(): UndefinedToken[] {
    return this.#asked.flatMap(({ resolveCall: { token, onUndefined }, assumption }) => {
      if (!is(token, "unloaded") || !onUndefined) return [];
      const { read } = token;
      return { ...onUndefined, owner: read.owner ?? "", ...aboutRead(read), assumption };
    });
  }

  /** Linking a deferred or missed token can add components, which have tokens of their own. */
  #wireAll(): void {
    for (let count = -1; count !== this.builder.components.length;) {
      count = this.builder.components.length;
      for (const component of this.builder.components) this.builder.wire(component);
      for (const slot of this.builder.slots) slot.link();
    }
  }
}

function hasDeclaredAll({ source, scope }: LoadedFile): boolean {
  return [...source.values].every(([name, { kind }]) => kind !== "class" || scope.variables.has(name));
}

function surelyReached(requests: Request[]): Set<Component> {
  const reached = new Set(requests.filter(({ assumption }) => !assumption).map(({ component }) => component));
  for (const { injections } of reached)
    for (const { to, assumption } of injections) if (to && !assumption) reached.add(to);
  return reached;
}

/** Where no request that was seen leads, our order is a guess, and so is all that hangs on it. */
function assumeOrder(components: Component[], ordered: Set<Component>, rules: OnDemandRules): void {
  const assumption = assume("entered-here");
  for (const { injections } of components.filter((each) => !ordered.has(each))) {
    for (const edge of injections.filter(isEdge)) {
      for (const use of edge.earlyUses ?? []) use.assumption ??= assumption;
      if (rules.dependsOnOrder?.(edge)) edge.assumption ??= assumption;
    }
  }
}

/** A component that nothing injects is the likeliest to be asked for. */
function topsFirst(components: Component[]): Component[] {
  const injected = new Set(components.flatMap(({ injections }) => injections.map(({ to }) => to)));
  return components.toSorted((a, b) => Number(injected.has(a)) - Number(injected.has(b)));
}

function assumingAskedFor({ name, site }: Component): Assumption {
  return assume("never-requested", site, { name });
}

/** The code that no entry point starts has no duplicates, since it need not be one application. */
function factsAbout({ shortLived, uninjected }: ObjectFacts, isWanted: (component: Component) => boolean): ObjectFacts {
  return {
    duplicates: [],
    shortLived: shortLived?.map((each) => ({
      ...each,
      refusedAt: each.refusedAt?.filter(({ from }) => isWanted(from)),
    })),
    uninjected: uninjected?.filter(({ component }) => isWanted(component)),
  };
}
