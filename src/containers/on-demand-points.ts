import { ERASED_CLASS } from "../link/evaluate/metadata.js";
import { alternativesOf, settled } from "../link/values/choices.js";
import { lineageOf, parameterName, parametersOf, siteInClass } from "../link/values/classes.js";
import { nameOf, whyUnknown } from "../link/values/identity.js";
import {
  is,
  NO_CLASS,
  type Annotation,
  type Assumption,
  type ClassValue,
  type UnloadedValue,
  type Value,
} from "../link/values/value.js";
import type { TypeSyntax } from "../facts/syntax.js";
import type { Site } from "../workspace/site.js";
import { addInjection, fileOfToken } from "./components.js";
import type { Component, Injection, UndefinedToken, Unresolved } from "./model.js";

/** What a token leads to. */
export interface Target {
  component: Component;
  assumption?: Assumption;
}

/** Where and how something is asked for. */
export type Place = Pick<Injection, "site" | "via" | "stage" | "member" | "assigns" | "assumption"> & {
  /** The name of the type that is written there. */
  typeName?: string;
};

/** A place that asks for a token, with the container's answers. */
export interface Point extends Place, Pick<Injection, "deferral"> {
  token: Value;
  /** Gives the token in place of `token`, when it is needed. */
  readToken?: () => Value;
  /** Undefined if nothing is registered. An empty list is a leaf. */
  find(token: Value): Target[] | undefined;
  /** The holder gets a list. */
  isMany?: boolean;
  /** If the token is undefined, that is what the holder gets. */
  passesUndefined?: boolean;
  /** What the container does if the token is undefined or erased. Left out if it finds its target all the same. */
  onUndefined?: Pick<UndefinedToken, "consequence" | "isFatal" | "wayOut">;
}

/** An injection point of one component, and what it has been found to lead to. */
export class Slot {
  /** One for each target, or a single one that leads nowhere. */
  readonly injections: [Injection, ...Injection[]];
  /** Where creation surely uses the injected object, and so throws if that is undefined. */
  usedAt?: Site;
  #token: Value;
  #isRead = false;
  #isFound = false;

  constructor(
    readonly holder: Component,
    readonly point: Point,
  ) {
    const { site, via, stage, member, assigns, assumption, deferral } = point;
    this.injections = [addInjection(holder, { token: "", site, via, stage, member, assigns, assumption, deferral })];
  }

  /** Looks the token up. A miss is tried again on the next call, since more may be registered by then. */
  link(): void {
    if (this.#isFound) return;
    const { point, holder, injections } = this;
    if (!this.#isRead) this.#token = point.readToken ? point.readToken() : point.token;
    this.#isRead = true;
    const [first] = injections;
    const token = settled(this.#token);
    first.token = (token === ERASED_CLASS || token === NO_CLASS ? point.typeName : undefined) ?? nameOf(this.#token);
    first.isBroken = is(this.#token, "unloaded") && !!point.onUndefined;
    first.tokenFile = point.readToken || !point.onUndefined ? undefined : fileOfToken(token);
    const targets = findTargets(point, token);
    this.#isFound = !!targets;
    const unlinked = { ...first };
    for (const [index, { component, assumption }] of (targets ?? []).entries()) {
      const linked = { ...unlinked, to: component, assumption: point.assumption ?? assumption };
      if (index === 0) Object.assign(first, linked);
      else {
        holder.injections.splice(holder.injections.indexOf(injections.at(-1)!) + 1, 0, linked);
        injections.push(linked);
      }
    }
  }

  /** The token for which nothing is registered, if there is one. */
  get missedToken(): Value {
    return this.#isFound ? undefined : this.#token;
  }

  get undefinedToken(): UndefinedToken | undefined {
    const [token, [injection], { onUndefined, site }] = [this.#token, this.injections, this.point];
    const read = is(token, "unloaded") ? token.read : undefined;
    if (!onUndefined || (!read && token !== ERASED_CLASS)) return undefined;
    const { isFatal, consequence } = onUndefined;
    const throws = read && this.usedAt && !isFatal;
    return {
      ...onUndefined,
      isFatal: isFatal || !!throws,
      consequence: throws ? `${consequence} It is used during creation, which throws a TypeError.` : consequence,
      owner: this.holder.name,
      aliases: this.holder.token === undefined ? undefined : [this.holder.token],
      name: read?.name ?? injection.token,
      site: read?.site ?? site,
      read,
      injection,
      assumption: this.point.assumption ?? this.holder.assumption,
    };
  }

  get unresolved(): Unresolved | undefined {
    if (this.#isFound || this.undefinedToken) return undefined;
    const [{ member, site, token: name }] = this.injections;
    const what = `The token of ${this.holder.name}${member ? `'s ${member}` : ""}`;
    const token = settled(this.#token);
    if (token === NO_CLASS) return { site, reason: `${what} is missing: it names none, and its type is no class` };
    if (is(token, "unknown")) return { site, reason: `${what} could not be followed: ${whyUnknown(token)}` };
    return { site, reason: `${this.holder.name} asks for ${name}, and no registration of it was found` };
  }
}

/** The targets of a token that may be a choice of several. */
export function findTargets(point: Pick<Point, "find" | "site">, token: Value): Target[] | undefined {
  const found = alternativesOf({ value: token, site: point.site }).map(({ value, assumption }) =>
    (is(value, "unknown") ? undefined : point.find(settled(value)))?.map((target) => ({
      ...target,
      assumption: assumption ?? target.assumption,
    })),
  );
  return found.some(Boolean) ? found.flatMap((targets) => targets ?? []) : undefined;
}

/** Whether a token is an outside package's, which may well register it too. */
export function isFromPackage(token: Value): boolean {
  return is(token, "outside") && token.package !== "" && !token.isInstance;
}

/** Of the registrations of one token, those that may be the last: conditional ones, back to the first that is sure. */
export function lastRegistered<Registration extends { assumption?: Assumption }>(
  registrations: Registration[],
): { registration: Registration; assumption?: Assumption }[] {
  const lastSure = registrations.findLastIndex(({ assumption }) => !assumption);
  const candidates = registrations.slice(Math.max(0, lastSure));
  const site = candidates.at(-1)?.assumption?.site;
  const overridden = candidates.length > 1 ? { text: "no conditional registration replaces it", site } : undefined;
  return candidates.map((registration) => ({ registration, assumption: registration.assumption ?? overridden }));
}

export function parameterPlace(owner: ClassValue, index: number): Place {
  const declaring = lineageOf(owner).find((each) => parametersOf(each)) ?? owner;
  const syntax = parametersOf(declaring)?.[index];
  return {
    site: syntax ? siteInClass(declaring, syntax) : owner.site,
    via: "constructor",
    stage: "construct",
    member: parameterName(syntax, index),
    typeName: typeNameOf(syntax?.type),
  };
}

/** The place of the property that `mark`, one of the class's own annotations, is on. */
export function propertyPlace(owner: ClassValue, { member = "", site, assumption }: Annotation): Place {
  const syntax = owner.syntax.members.find(({ name }) => name === member);
  return {
    site: syntax ? siteInClass(owner, syntax) : site,
    via: "field",
    stage: "populate",
    member,
    assigns: [member],
    assumption,
    typeName: typeNameOf(syntax?.type),
  };
}

function typeNameOf(type: TypeSyntax | undefined): string | undefined {
  if (type?.kind === "nullable-type") return typeNameOf(type.type);
  return type?.kind === "type-reference" ? type.name.join(".") : undefined;
}

/** The emitted type of the property or constructor parameter that an annotation is on. */
export function emittedTypeAt(owner: ClassValue, { member, parameter }: Annotation): Value {
  const entry =
    member === undefined
      ? owner.parameterTypes.get("constructor")?.[parameter ?? 0]
      : (owner.fieldTypes.get(member) ?? owner.parameterTypes.get(member)?.[0]);
  return entry?.value;
}

export function isOnProperty(owner: ClassValue, { member, parameter }: Annotation): boolean {
  const isStatic = owner.syntax.members.find(({ name }) => name === member)?.static;
  return member !== undefined && parameter === undefined && !isStatic;
}

export function isOnParameter({ member, parameter }: Annotation): boolean {
  return member === undefined && parameter !== undefined;
}

/** Whether a package other than the container has decorated the class, as a framework does with those that it asks for. */
export function hasForeignDecorator(owner: ClassValue, isOwnPackage: (name: string) => boolean): boolean {
  return owner.annotations.some(
    ({ package: from, member, parameter }) =>
      !!from && !isOwnPackage(from) && member === undefined && parameter === undefined,
  );
}

export function assumingAskedFor(name: string, site: Site): Assumption {
  return { text: `something asks the container for ${name}, though no such call was found`, site };
}

/** A registration whose token was still undefined. That is fatal once something asks for the token in vain. */
export function registeredTooEarly(
  token: UnloadedValue,
  isMissed: (token: Value) => boolean,
  consequence: string,
  owner = token.read.owner ?? "",
): UndefinedToken {
  const { read } = token;
  return { owner, name: read.name, site: read.site, read, consequence, isFatal: isMissed(settled(token)) };
}
