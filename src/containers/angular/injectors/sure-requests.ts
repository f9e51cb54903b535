import { identityOf } from "../../../interpreter/index.js";
import type { Component, Injection } from "../../../wiring/model.js";
import { addInjection } from "../../kit/index.js";
import { tokenName } from "../metadata.js";
import { needsProvider, type Unanswered } from "../missing.js";
import { caveat } from "../phrases.js";
import type { Elements, PlacedDirective } from "../templates/elements.js";
import { later, type Nesting, type When } from "../templates/nesting.js";
import type { AngularInjection, Ask, Creator } from "./creator.js";
import { providedBy, type Found, type Injector } from "./injector.js";
import type { Records, Registration } from "./records.js";

/**
 * Follows what the application surely creates, with each look-up from an element resolved by the nesting of templates.
 * It requests the providers that this reaches, and keeps the look-ups that nothing answers.
 */
export class SureRequests {
  readonly unanswered: Unanswered[] = [];
  readonly created = new Map<Component, When>();
  /** For a look-up that leaves its element: the components that answer it, in all the places where that is shown. */
  readonly answers = new Map<Injection, Component[]>();
  readonly #records: Records;
  readonly #pending: Record<When, Component[]> = { start: [], "first-use": [] };
  /** The tokens whose provider depends on where an element is shown. */
  readonly #placeBound = new Set<string>();

  constructor(
    private readonly creator: Creator,
    private readonly elements: Elements,
    private readonly nesting: Nesting,
    injectors: Injector[],
  ) {
    this.#records = creator.records;
    for (const { providers } of injectors.filter(({ kind }) => kind !== "root"))
      for (const { token } of providers) this.#placeBound.add(identityOf(token));
  }

  follow(): void {
    this.#addRoots();
    for (const when of ["start", "first-use"] as const) {
      for (const component of this.#pending[when]) {
        if (this.created.has(component)) continue;
        this.created.set(component, when);
        this.creator.createAll();
        // An element was requested before it was known how soon a template shows it.
        if (when === "start") this.#records.request({ component }, { when });
        for (const injection of component.injections) this.#followInjection(injection, when);
      }
    }
  }

  #addRoots(): void {
    const { elements, nesting, creator } = this;
    const onElements = new Set(
      this.#records.registrations.flatMap((each) => (each.injector.isEnvironment ? [] : each.component)),
    );
    for (const { component, when, assumption } of this.#records.requests)
      if (!assumption && !onElements.has(component)) this.#pending[when].push(component);
    for (const { components, timing } of elements.roots) this.#pending[timing.when].push(...components);
    for (const [directive, when] of nesting.inTemplates)
      this.#pending[when].push(...(elements.placementOf(directive)?.components ?? []));
    for (const { ask, timing } of creator.looseAsks)
      if (!timing.assumption && ask.injector.isEnvironment)
        this.#noteIfMissing({ ask, environment: ask.injector, when: timing.when, doubts: [] });
  }

  #followInjection(injection: AngularInjection, holderWhen: When): void {
    if ((injection.deferral && !injection.awaitedAt) || injection.assumption) return;
    const when = later(holderWhen, injection.awaitedAt ?? "start");
    const ask = this.creator.asks.get(injection);
    for (const found of ask && !ask.assumption ? ask.found : []) this.#checkRequired(found, injection, when);
    const placement = ask && this.elements.placementWith(ask.injector);
    if (ask && placement && this.#leavesElement(ask)) this.#followUpwards(injection, ask, placement, when);
    else if (injection.to) this.#pending[when].push(injection.to);
    else if (ask) this.#noteIfMissing({ ask, environment: ask.injector, when, injection, doubts: [] });
  }

  /** A model may say that a package's service cannot be created without some token. */
  #checkRequired({ injector, provider, assumption }: Found, { site }: Injection, when: When): void {
    const { recipe } = provider;
    for (const value of recipe.kind === "package" && !assumption ? (recipe.requires ?? []) : []) {
      const dependency = { value, site, flags: {} };
      const found = this.#records.find(injector, dependency);
      if (found.length > 0) continue;
      const { component } = this.#records.register(injector, provider);
      const injection = addInjection(component, { token: tokenName(value), via: "factory", stage: "construct", site });
      this.#noteIfMissing({ ask: { injector, dependency, found }, environment: injector, when, injection, doubts: [] });
    }
  }

  /** Whether the answer to a look-up may be another than the placement of its element gave. */
  #leavesElement({ dependency: { value: token }, found }: Ask): boolean {
    if (found.some(({ injector }) => !injector.isEnvironment)) return false;
    return this.#placeBound.has(identityOf(token)) || (found.length === 0 && needsProvider(this.#records, token));
  }

  #followUpwards(injection: Injection, ask: Ask, placement: PlacedDirective, holderWhen: When): void {
    if (ask.assumption) return;
    const { dependency } = ask;
    const { suppliers, exits, doubts, presumed } = this.nesting.resolve(placement, dependency);
    const answers = [...suppliers];
    const ends = new Map<Injector | undefined, When>();
    for (const { environment, when } of exits) if (ends.get(environment) !== "start") ends.set(environment, when);
    for (const [environment, when] of ends) {
      // `skipSelf` has been served by the time that the search leaves the elements.
      const found = environment ? this.#records.find(environment, { ...dependency, flags: {} }) : [];
      if (found.length === 0)
        this.#noteIfMissing({ ask: { ...ask, found }, environment, when: later(holderWhen, when), injection, doubts });
      answers.push(...found.map((each) => ({ found: each, when })));
    }
    const reason = answers[0] ? providedBy(answers[0].found) : presumed;
    if (reason && !injection.to) injection.leaf = { reason };
    const targets = answers
      .filter(({ found }) => doubts.length === 0 && !found.assumption && !this.#records.isLeaf(found))
      .map(({ found, when }) =>
        this.#request(this.#records.register(found.injector, found.provider), later(holderWhen, when)),
      );
    this.answers.set(injection, targets);
    if (injection.to && suppliers.length > 0 && !targets.includes(injection.to))
      injection.assumption = caveat("answered-by-element", suppliers[0]!.found.provider.site, {
        token: injection.token,
      });
  }

  #request(target: Registration, when: When): Component {
    this.#records.request(target, { when });
    this.#pending[when].push(target.component);
    return target.component;
  }

  #noteIfMissing(unanswered: Unanswered): void {
    const { found, dependency, injector } = unanswered.ask;
    if (found.length > 0 || !needsProvider(this.#records, dependency.value, injector)) return;
    const owner = unanswered.injection?.from.class;
    if (!dependency.flags.optional || this.#records.packages.insistsOn(owner, dependency.value))
      this.unanswered.push(unanswered);
  }
}
