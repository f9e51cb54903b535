import type { Site } from "../../base/site.js";
import type { Moment, Phase } from "../../creation/observation.js";
import { CreationReplay, INJECTED } from "../../creation/replay.js";
import { intendedValue } from "../../interpreter/values/choices.js";
import { nameOf } from "../../interpreter/values/identity.js";
import { is, native, objectOf, type Value } from "../../interpreter/values/value.js";
import { addInjection, earlyUsesOf, notFinished } from "../components.js";
import type { Component, Injection } from "../model.js";
import { lateFieldsOf } from "../package-values.js";
import { lossesOfCopy } from "./copies.js";
import type { InjectionPoint } from "./injection-points.js";
import type { Lookup } from "./lookup.js";
import { caveat } from "./phrases.js";
import { isMarked } from "./policy.js";
import type { Provider } from "./providers.js";
import type { Scan } from "./scan.js";

export interface ResolvedPoint {
  point: InjectionPoint;
  injections: Injection[];
}

export function isModuleRef({ value }: InjectionPoint): boolean {
  return is(value, "external") && value.name === "ModuleRef";
}

const FACTORY: Phase = { stage: "construct", name: "useFactory" };

/** Replays constructors and factories, to see what they look up and what they do with placeholders. */
export class ProviderCreation {
  /** A look-up's query is the token given to `ModuleRef.get`. */
  readonly #replay: CreationReplay<Component, Value, ResolvedPoint>;
  readonly #providers: Map<Component | undefined, Provider>;
  readonly #objects = new Map<Provider, Value>();
  readonly #marked: Set<Component>;
  /** Without a `ModuleRef`, no code can look anything up. */
  readonly #hasModuleRef: boolean;

  constructor(
    private readonly scan: Scan,
    private readonly lookup: Lookup,
    private readonly resolved: Map<Provider, ResolvedPoint[]>,
  ) {
    const providers = [...resolved.keys()];
    this.#replay = new CreationReplay(scan.program);
    this.#providers = new Map(providers.map((provider) => [provider.component, provider]));
    this.#marked = new Set(providers.map(({ component }) => component).filter(isMarked));
    this.#hasModuleRef = providers.some(({ points }) => points.some(isModuleRef));
  }

  observeAll(): void {
    const providers = [...this.resolved.keys()];
    // These come first, since one may keep its `ModuleRef` in a variable for the others.
    for (const provider of providers) if (provider.points.some(isModuleRef)) this.#create(provider);
    for (const provider of providers) {
      const { component } = provider;
      const meetsPlaceholder = this.#marked.has(component) || component.injections.some(this.#getsPlaceholder);
      if (this.#hasModuleRef || meetsPlaceholder) this.#create(provider);
    }
  }

  readonly #getsPlaceholder = ({ to }: Injection): boolean => !!to && this.#marked.has(to);

  #create(provider: Provider): Value {
    if (this.#objects.has(provider)) return this.#objects.get(provider);
    this.#objects.set(provider, INJECTED);
    const { component } = provider;
    const points = this.resolved.get(provider) ?? [];
    const observation = this.#replay.observe(component, () => this.#make(provider, points));
    for (const lookup of observation.lookups) if (!lookup.isAfterCreation) this.#addLookup(component, lookup);
    for (const point of points) {
      const uses = observation.uses.filter(({ slot, isWrite }) => slot === point && !isWrite);
      for (const injection of uses.length > 0 ? point.injections.filter(this.#getsPlaceholder) : [])
        injection.earlyUses = earlyUsesOf(this.#replay, injection.to, uses);
    }
    this.scan.unresolved.push(...notFinished(component, observation));
    this.#objects.set(provider, observation.value);
    return observation.value;
  }

  #make({ component, factory }: Provider, points: ResolvedPoint[]): Value {
    const parameters = points.filter(({ point }) => point.via !== "field");
    const args = parameters.map((point) => this.#standIn(point));
    const { class: owner, kind, site, injections } = component;
    if (kind === "alias") return args[0];
    // An entry that is there only under a condition leaves it open which parameter gets what.
    if (!owner)
      return parameters.some(({ point }) => point.assumption)
        ? INJECTED
        : this.#replay.run(FACTORY, factory, args, site);
    const construction = this.#replay.construct(owner, args);
    const fields = points.filter(({ point }) => point.via === "field");
    const names = fields.map(({ point }) => point.member ?? "");
    fields.forEach((field, index) =>
      construction.instance.properties.set(names[index]!, { value: this.#standIn(field), site }),
    );
    const cause = injections.find(({ deferral }) => deferral);
    if (cause) {
      const setLater = [...names, ...lateFieldsOf(this.scan.packages, owner)];
      component.copy = { cause, losses: lossesOfCopy(owner, construction, setLater) };
    }
    return construction.instance;
  }

  #standIn(resolved: ResolvedPoint): Value {
    const { point, injections } = resolved;
    if (isModuleRef(point)) return this.#moduleRef(point.site);
    const [only, another] = injections;
    // A placeholder has no fields yet, so its methods reach no `ModuleRef`.
    const isFollowed = this.#hasModuleRef && only && !another && !only.assumption && !this.#getsPlaceholder(only);
    const target = isFollowed ? this.#providers.get(only.to) : undefined;
    return this.#replay.standIn(() => (target ? this.#create(target) : INJECTED), resolved);
  }

  #moduleRef(site: Site): Value {
    const get = native(({ args: [token], site: at }) => {
      this.#replay.lookUp(intendedValue(token), at);
      return INJECTED;
    });
    return { ...objectOf({ get }, site), rest: INJECTED };
  }

  /** `ModuleRef.get` never waits. An unmarked provider's placeholder is later replaced, not filled in. */
  #addLookup(from: Component, { query: token, site, assumption }: Moment & { query: Value }): void {
    const to = this.lookup.findAnywhere(token);
    if (!to || isMarked(to)) return;
    const details = { to, token: nameOf(token), member: "get", site, assumption };
    addInjection(from, { ...details, via: "lookup", stage: "construct", earlyHarm: caveat("unfilled-placeholder") });
  }
}
