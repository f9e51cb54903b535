import { groupBy, uniqueBy } from "../../../base/collections.js";
import { isInstalled } from "../../../base/installed-paths.js";
import { siteKey, type Site } from "../../../base/site.js";
import type { NeededField } from "../../../creation/needed-fields.js";
import type { Moment, Phase, Use } from "../../../creation/observation.js";
import { CreationReplay, INJECTED } from "../../../creation/replay.js";
import { runsCodeWhenConstructed } from "../../../creation/runs-code.js";
import { isLeftOff, isLeftUnset } from "../../../creation/unset-fields.js";
import {
  findMember,
  identityOf,
  nameOf,
  type ClassValue,
  type UnknownValue,
  type Value,
} from "../../../interpreter/index.js";
import { addInjection, earlyUsesOf, lateFieldsOf, notFinished } from "../../kit/index.js";
import type { Component, EarlyUse, Injection } from "../../../wiring/model.js";
import { lossesOfCopy } from "./copies.js";
import type { InjectionPoint } from "../providers/injection-points.js";
import type { ProviderLookup } from "../providers/lookup.js";
import { isModuleRef, moduleRefOf, type ModuleRefQuery } from "./module-ref.js";
import type { NestModule } from "../modules/modules.js";
import { caveat } from "../phrases.js";
import { isMarked } from "./policy.js";
import type { Provider } from "../providers/providers.js";
import type { Scan } from "../scan.js";

export interface ResolvedPoint {
  point: InjectionPoint;
  injections: Injection[];
}

const FACTORY: Phase = { stage: "construct", name: "useFactory" };
const HOOKS = ["onModuleInit", "onApplicationBootstrap"].map((name): Phase => ({
  stage: "initialize",
  name,
  awaits: "surely",
}));

type Slot = ResolvedPoint | ModuleRefQuery;
type LookUp = Moment & { query: ModuleRefQuery };

/** The same for the look-ups that a loop repeats, perhaps thousands of times. `reads` are those of the result. */
function lookUpKey({ query, site, assumption }: LookUp, reads: Use<Slot>[]): string {
  const uses = reads.map((use) => [use.member, siteKey(use.site), !use.assumption, !use.args, use.isDereferenced]);
  return [identityOf(query.token), query.module.order, query.isStrict, siteKey(site), !assumption, ...uses].join();
}

/** Replays constructors and factories, to see what they look up and what they do with placeholders. */
export class ProviderCreation {
  readonly #replay: CreationReplay<Component, ModuleRefQuery, Slot>;
  readonly #providers: Map<Component | undefined, Provider>;
  readonly #objects = new Map<Provider, Value>();
  readonly #marked: Set<Component>;
  /** Without a `ModuleRef`, no code can look anything up. */
  readonly #hasModuleRef: boolean;
  readonly #optionalReads = new Set<Site>();
  #isConstructing = true;

  constructor(
    private readonly scan: Scan,
    private readonly lookup: ProviderLookup,
    private readonly resolved: Map<Provider, ResolvedPoint[]>,
  ) {
    const providers = [...resolved.keys()];
    this.#replay = new CreationReplay(scan.program);
    this.#providers = new Map(providers.map((provider) => [provider.component, provider]));
    this.#marked = new Set(providers.map(({ component }) => component).filter(isMarked));
    this.#hasModuleRef = providers.some(({ points }) => points.some(isModuleRef));
  }

  observeAll(): void {
    const providers = [...this.resolved.keys()].filter(({ component }) => !isInstalled(component.site.file));
    // These come first, since one may keep its `ModuleRef` in a variable for the others.
    for (const provider of providers) if (provider.points.some(isModuleRef)) this.#create(provider);
    for (const provider of providers) {
      const { component } = provider;
      const meetsPlaceholder = this.#marked.has(component) || component.injections.some(this.#getsPlaceholder);
      const runsCode = (): boolean => !component.class || runsCodeWhenConstructed(component.class);
      if (meetsPlaceholder || (this.#hasModuleRef && runsCode())) this.#create(provider);
    }
    this.#isConstructing = false;
    if (this.scan.start?.runsHooks)
      for (const provider of providers) if (provider.points.some(isModuleRef)) this.#runHooks(provider);
  }

  /** All providers are finished by now, so a look-up can only go wrong by finding none. */
  #runHooks(provider: Provider): void {
    const { component } = provider;
    const { class: owner, site } = component;
    for (const hook of HOOKS) {
      if (!owner || !findMember(owner, ({ name }) => name === hook.name)) continue;
      const { lookups } = this.#replay.observe(component, () =>
        this.#replay.runMethod(hook, this.#objects.get(provider), [], site),
      );
      for (const lookup of lookups) this.#noteLookup(provider, lookup);
    }
  }

  #noteLookup(provider: Provider, { query, site, assumption, isAfterCreation, phase }: LookUp): void {
    if (!isAfterCreation) this.scan.lookUps.push({ provider, query, site, stage: phase.stage, assumption });
  }

  readonly #getsPlaceholder = ({ to }: Injection): boolean => !!to && this.#marked.has(to);

  #create(provider: Provider): Value {
    if (this.#objects.has(provider)) return this.#objects.get(provider);
    this.#objects.set(provider, INJECTED);
    const { component } = provider;
    if (isInstalled(component.site.file)) return INJECTED;
    const points = this.resolved.get(provider) ?? [];
    const observation = this.#replay.observe(component, () => this.#make(provider, points));
    const reads = groupBy(
      observation.uses.filter(({ isWrite }) => !isWrite),
      ({ slot }) => slot,
    );
    const readsOf = (slot: Slot): Use<Slot>[] => reads.get(slot) ?? [];
    const lookups = observation.lookups.filter(({ isAfterCreation }) => !isAfterCreation);
    for (const lookup of uniqueBy(lookups, (each) => lookUpKey(each, readsOf(each.query)))) {
      this.#addLookup(component, lookup, readsOf(lookup.query));
      this.#noteLookup(provider, lookup);
    }
    for (const point of points) {
      const uses = readsOf(point);
      for (const injection of uses.length > 0 ? point.injections.filter(this.#getsPlaceholder) : [])
        injection.earlyUses = this.#earlyUses(injection.to!, uses);
    }
    this.scan.unresolved.push(...notFinished(component, observation));
    this.#objects.set(provider, observation.value);
    return observation.value;
  }

  #make({ component, factory, module }: Provider, points: ResolvedPoint[]): Value {
    const parameters = points.filter(({ point }) => point.via !== "field");
    const args = parameters.map((point) => this.#standIn(module, point));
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
      construction.instance.properties.set(names[index]!, { value: this.#standIn(module, field), site }),
    );
    const cause = injections.find(({ deferral }) => deferral);
    if (cause) {
      const setLater = [...names, ...lateFieldsOf(this.scan.packages, owner)];
      component.copy = { cause, losses: lossesOfCopy(owner, construction, setLater) };
    }
    return construction.instance;
  }

  #standIn(module: NestModule, resolved: ResolvedPoint): Value {
    const { point, injections } = resolved;
    if (isModuleRef(point))
      return moduleRefOf(module, point.site, (query, site) => {
        this.#replay.lookUp(query, site);
        return this.#resultOf(query);
      });
    const [only, another] = injections;
    const isSure = only && !another && !only.assumption;
    // A placeholder has no fields yet, so its methods reach no `ModuleRef`.
    const target =
      this.#hasModuleRef && isSure && !this.#getsPlaceholder(only) ? this.#providers.get(only.to) : undefined;
    const standIn = this.#replay.standIn(() => (target ? this.#create(target) : INJECTED), resolved);
    return isSure && only.to?.class && this.#getsPlaceholder(only)
      ? this.#withUnsetFields(standIn, only.to.class)
      : standIn;
  }

  #resultOf(query: ModuleRefQuery): Value {
    const standIn = this.#replay.standIn(() => INJECTED, query);
    const onMember: UnknownValue["onMember"] = (name, site, isOptional) => {
      if (isOptional) this.#optionalReads.add(site);
      return standIn.onMember?.(name, site, isOptional);
    };
    return { ...standIn, onMember };
  }

  /** Until a factory has run, its instance is null, so every use without `?.` throws. */
  #usesOfNull(uses: Use<Slot>[]): EarlyUse[] {
    return uses.map(({ member, args, site, assumption, phase }) => {
      const throws = !assumption && !this.#optionalReads.has(site);
      return { member, isCall: !!args, site, assumption, during: phase.name, needs: [{ name: member, throws }] };
    });
  }

  /** While constructors run, a field that none of them sets is undefined, whichever provider is built first. */
  #withUnsetFields(standIn: UnknownValue, owner: ClassValue): UnknownValue {
    const { program } = this.scan;
    const isUnset = (name: string): boolean =>
      this.#isConstructing && !program.control.isAfterAwait && isLeftUnset(owner, name);
    return { ...standIn, onMember: (name, ...rest) => (isUnset(name) ? undefined : standIn.onMember?.(name, ...rest)) };
  }

  #earlyUses(target: Component, uses: Use<Slot>[]): EarlyUse[] {
    const { class: owner } = target;
    const matters = ({ name, throws }: NeededField): boolean => throws || !owner || !isLeftOff(owner, name);
    return earlyUsesOf(this.#replay, target, uses).map((use) => ({ ...use, needs: use.needs.filter(matters) }));
  }

  /** `ModuleRef.get` never waits. An unmarked provider's placeholder is later replaced, not filled in. */
  #addLookup(from: Component, { query: { token }, site, assumption }: LookUp, uses: Use<Slot>[]): void {
    const to = this.lookup.findAnywhere(this.scan.actualToken(token));
    if (!to) return;
    const earlyUses = to.kind === "factory" ? this.#usesOfNull(uses) : this.#earlyUses(to, uses);
    if (isMarked(to) && earlyUses.every(({ needs }) => needs.length === 0)) return;
    const earlyHarm = isMarked(to) ? undefined : caveat("unfilled-placeholder");
    addInjection(from, {
      to,
      token: nameOf(token),
      via: "lookup",
      stage: "construct",
      member: "get",
      site,
      assumption,
      earlyUses,
      earlyHarm,
    });
  }
}
