import type { Assumption } from "../../../base/caveat.js";
import { isInstalled } from "../../../base/installed-paths.js";
import { external, identityOf, lineageOf, propertyEntry, type ClassValue } from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import type { Creator } from "../injectors/creator.js";
import { Environment } from "../injectors/environment.js";
import { FORM_DIRECTIVES, FORMS } from "../framework.js";
import { Injector } from "../injectors/injector.js";
import { injectorFieldsOf } from "../injectors/instance-members.js";
import { classesIn, decoratorOf, itemsOf, optionOf, tokenName } from "../metadata.js";
import { caveat } from "../phrases.js";
import { classProvider } from "../injectors/providers.js";
import type { Registration, RequestTiming } from "../injectors/records.js";
import type { TemplateView } from "./templates.js";

/** A component, directive or pipe on an element of its own. */
export interface PlacedDirective {
  directive: ClassValue;
  element: Injector;
  view: Injector;
  /** The directive and its host directives. */
  components: Component[];
  timing: RequestTiming;
  isRouted?: boolean;
}

/**
 * Gives each component and directive the injector of its element. The elements above it are left to `Nesting`: what
 * they provide never sees anything below them, so no cycle passes through two.
 */
export class Elements {
  /** The components that are surely bootstrapped or routed to. */
  readonly roots: PlacedDirective[] = [];
  /** The first placement of each directive. */
  readonly #placed = new Map<ClassValue, PlacedDirective>();
  readonly #byInjector = new Map<Injector, PlacedDirective>();
  readonly #shared = new Set<string>();
  readonly #uninitialised: { registration: Registration; timing: RequestTiming }[] = [];

  constructor(
    private readonly creator: Creator,
    private readonly templates: TemplateView,
  ) {}

  placementOf(directive: ClassValue): PlacedDirective | undefined {
    return this.#placed.get(directive);
  }

  placementWith(injector: Injector): PlacedDirective | undefined {
    return this.#byInjector.get(injector);
  }

  place(directive: ClassValue, environment: Injector, timing: RequestTiming): PlacedDirective {
    const placement = { directive, timing, ...this.#createElement([directive], environment, timing) };
    if (!this.#placed.has(directive)) this.#placed.set(directive, placement);
    this.#byInjector.set(placement.element, placement).set(placement.view, placement);
    return placement;
  }

  #createElement(
    directives: ClassValue[],
    environment: Injector,
    timing: RequestTiming,
  ): Pick<PlacedDirective, "element" | "view" | "components"> {
    const components: Component[] = [];
    const all = this.#withHostDirectives(directives);
    const element = new Injector("element", directives.map(({ name }) => name).join(" + "), environment);
    const view = new Injector("view", element.name, element);
    const own = all.map((owner) => ({ owner, provider: classProvider(owner) }));
    for (const { owner, provider } of own) {
      const isComponent = !!decoratorOf(owner, "Component");
      // A component sees its `viewProviders`; the other directives and providers of its element do not.
      const registration = this.creator.records.register(element, provider);
      if (isComponent) registration.injector = view;
      if (!decoratorOf(owner, "Pipe")) element.add(provider);
      components.push(registration.component);
      this.creator.records.request(registration, timing);
      if (!timing.assumption && !isInstalled(owner.site.file)) this.#uninitialised.push({ registration, timing });
    }
    for (const owner of all) {
      new Environment(this.creator.records, element).addProviders(optionOf(owner, "providers"));
      new Environment(this.creator.records, view).addProviders(optionOf(owner, "viewProviders"));
    }
    if (element.supplied.has(FORMS)) this.#addFormDirectives(element, directives);
    return { element, view, components };
  }

  /** Angular surely calls `ngOnInit`, so what that looks up is surely asked for. */
  runHooks(): void {
    for (const { registration, timing } of this.#uninitialised.splice(0)) {
      const instance = this.creator.create(registration);
      if (injectorFieldsOf(instance).length > 0)
        this.creator.useMember(instance, "ngOnInit", registration.component.site, timing);
    }
  }

  /** Why a component, directive or pipe that is imported or declared may never be created. */
  assumptionAbout(owner: ClassValue): Assumption | undefined {
    if (this.templates.usesOf(owner).length > 0) return undefined;
    const kind = this.templates.mayBeUsedUnseen(owner) ? "in-unread-template" : "in-no-template";
    return caveat(kind, owner.site, { name: owner.name });
  }

  /** Places together the directives that a template puts on one element, if one asks for what another provides. */
  placeNeighbours(host: ClassValue, environment: Injector, timing: RequestTiming): void {
    for (const tag of this.templates.tagsOf(host) ?? []) {
      const together = this.templates
        .directivesOn({ host, tag })
        .filter((owner) => this.#placed.has(owner) && this.templates.scopes.sees(host, owner));
      if (together.length < 2) continue;
      const key = together.map(identityOf).sort().join();
      if (this.#shared.has(key)) continue;
      this.#shared.add(key);
      const needy = together.filter((owner) => together.some((other) => other !== owner && this.#asksOf(owner, other)));
      if (needy.length > 1) this.#createElement(together, environment, timing);
    }
  }

  #asksOf(asker: ClassValue, other: ClassValue): boolean {
    const offered = new Set(this.#placed.get(other)?.element.providers.map(({ token }) => tokenName(token)));
    const components = this.#placed.get(asker)?.components ?? [];
    return components.some(({ injections }) => injections.some(({ token }) => offered.has(token)));
  }

  /** Host directives come first, so that their host's providers replace theirs. */
  #withHostDirectives(directives: ClassValue[]): ClassValue[] {
    const { program } = this.creator.records;
    const all = new Set(directives);
    for (const owner of all) {
      for (const entry of lineageOf(program.installed.linked(owner)).flatMap((each) =>
        itemsOf(program, optionOf(each, "hostDirectives")),
      ))
        for (const { value } of classesIn(program, propertyEntry(entry.value, "directive") ?? entry)) all.add(value);
    }
    return [...all].reverse();
  }

  #addFormDirectives(element: Injector, directives: ClassValue[]): void {
    const [first, ...others] = directives as [ClassValue, ...ClassValue[]];
    const tags = this.templates
      .usesOf(first)
      .filter((use) => others.every((other) => this.templates.directivesOn(use).includes(other)))
      .map(({ tag }) => tag);
    const forms = Object.entries(FORM_DIRECTIVES);
    const used = forms.filter(([attribute]) => tags.some(({ attributes }) => attributes.has(attribute)));
    const isUnseen = used.length === 0 && this.templates.mayBeUsedUnseen(first);
    const assumption = isUnseen ? caveat("unread-template", undefined, { name: element.name }) : undefined;
    // The `NgControl` of a signal form is its `FormField`, which asks for no validators while it is created.
    const isSignalForm = used.length > 0 && used.every(([attribute]) => attribute === "formField");
    for (const name of new Set((isUnseen ? forms : used).flatMap(([, names]) => names))) {
      const token = external(FORMS, name);
      const provider = this.creator.records.packages.provider(
        FORMS,
        isSignalForm ? external(FORMS, "FormField") : token,
        { site: first.site, assumption },
      );
      if (element.listed(token).length === 0) element.add({ ...provider, token });
    }
  }
}
