import type { ClassValue } from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import { addInjection } from "../../kit/index.js";
import type { AngularInjection, CreatedView, Creator } from "../injectors/creator.js";
import type { Injector } from "../injectors/injector.js";
import type { Elements, PlacedDirective } from "./elements.js";
import type { Tag } from "./parse-template.js";
import type { TemplateView, TagUse } from "./templates.js";

/** A directive that is created along with a view. */
interface Member {
  placement: PlacedDirective;
  /** The injectors between the directive and the view's creator. */
  between: Injector[];
  /** The view lies in the template of another component, where a look-up with `host` ends. */
  isNested: boolean;
}

/**
 * Angular creates a view's directives, and the views of its components, at once. So a constructor that creates a view
 * waits for all of these, and they may ask for the class that is being constructed.
 */
export class CreatedViews {
  constructor(
    private readonly creator: Creator,
    private readonly templates: TemplateView,
    private readonly elements: Elements,
  ) {}

  /** Adds the injections through the views that were noted. Every directive must have been placed. */
  link(): void {
    const { registrations } = this.creator.records;
    for (const view of this.creator.views.splice(0)) {
      const isShared = registrations.find(({ component }) => component === view.holder)?.injector.isEnvironment;
      for (const member of this.#membersOf(view))
        for (const asker of member.placement.components)
          if (isShared ? !view.above?.chain.some(isOwnScope) : this.#linkUpwards(view, member, asker))
            waitFor(view, asker);
    }
  }

  /**
   * Leads a directive's look-ups to the element of the view's creator, and says whether any gets there. Nothing else
   * can close a cycle: all elements of one directive are one component here, but each has an instance of its own.
   */
  #linkUpwards({ above, assumption }: CreatedView, { between, isNested }: Member, asker: Component): boolean {
    const { asks, records } = this.creator;
    const elements = above?.chain.filter(({ isEnvironment }) => !isEnvironment) ?? [];
    const added = asker.injections.flatMap((injection) => {
      const ask = asks.get(injection);
      if (!ask || injection.deferral || ask.found.some(({ injector }) => !injector.isEnvironment)) return [];
      const { value: token, flags } = ask.dependency;
      const injector = elements.find((each) => each.listed(token).length > 0);
      const isAnswered = between.some((each) => each.guess ?? each.listed(token).length > 0);
      if (!injector || isAnswered || flags.self || (flags.host && isNested)) return [];
      const to = records.register(injector, injector.listed(token).at(-1)!).component;
      return { ...injection, to, leaf: undefined, assumption: ask.assumption ?? assumption };
    });
    for (const injection of added) addInjection(asker, injection);
    this.creator.createAll();
    return added.length > 0;
  }

  #membersOf({ component, above }: CreatedView): Member[] {
    const directive = above && this.elements.placementWith(above)?.directive;
    const placement = component && this.elements.placementOf(component);
    const uses = component || !directive ? [] : this.templates.usesOf(directive);
    const members: Member[] = [
      ...(placement ? [{ placement, between: [], isNested: true }] : []),
      ...uses.filter((use) => this.#isSure(use, directive!)).flatMap(({ host, tag }) => this.#within(host, [], tag)),
    ];
    const opened = new Set<PlacedDirective>();
    for (const { placement: each, between } of members) {
      if (opened.has(each)) continue;
      opened.add(each);
      members.push(...this.#within(each.directive, [...between, each.element, each.view]));
    }
    return members;
  }

  #isSure({ host }: TagUse, directive: ClassValue): boolean {
    return !!this.templates.scopes.sees(host, directive) && !this.elements.placementOf(host)?.timing.assumption;
  }

  /** The directives that are created with the view of `host`, or else with the view of an `ng-template` in it. */
  #within(host: ClassValue, outer: Injector[], template?: Tag): Member[] {
    const placementsOn = (tag: Tag): PlacedDirective[] =>
      this.templates
        .directivesOn({ host, tag })
        .filter((directive) => this.templates.scopes.sees(host, directive))
        .flatMap((directive) => this.elements.placementOf(directive) ?? []);
    const depth = template ? template.viewDepth + 1 : 0;
    return (this.templates.tagsOf(host) ?? []).flatMap((tag) => {
      const path = tag.viewDepth === depth ? pathUpTo(tag, template) : undefined;
      if (!path) return [];
      const around = path.flatMap(placementsOn);
      return placementsOn(tag).map((placement) => {
        const others = around.toSpliced(around.indexOf(placement), 1).map(({ element }) => element);
        return { placement, between: [...outer, ...others], isNested: !template };
      });
    });
  }
}

/** A tag and those around it that lie within `outer`. Undefined if the tag lies elsewhere. */
function pathUpTo(tag: Tag, outer: Tag | undefined): Tag[] | undefined {
  const path: Tag[] = [];
  for (let next: Tag | undefined = tag; next !== outer; next = next.parent) {
    if (!next) return undefined;
    path.push(next);
  }
  return path;
}

/** An injector from `Injector.create` may answer in place of the environment in which a directive was placed. */
function isOwnScope({ kind }: Injector): boolean {
  return kind === "environment";
}

function waitFor({ holder, site, assumption }: CreatedView, to: Component): void {
  if (holder.injections.some((each) => each.to === to && each.site === site)) return;
  const details = { to, token: to.name, via: "lookup", stage: "construct", site, assumption } as const;
  const injection: AngularInjection = addInjection(holder, details);
  injection.createsView = true;
}
