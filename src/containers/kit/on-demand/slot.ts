import type { Caveat } from "../../../base/caveat.js";
import type { Site } from "../../../base/site.js";
import { ERASED_CLASS, intendedValue, is, nameOf, NO_CLASS, type Value } from "../../../interpreter/index.js";
import type { Component, Injection, UndefinedToken } from "../../../wiring/model.js";
import { addInjection, aliasesOf, fileOfToken } from "../components.js";
import { leafReason } from "../missing/phrases.js";
import { findTargets, type Point } from "./points.js";
import { isFromPackage } from "./registrations.js";

/** An injection point of one component, and what it has been found to lead to. */
export class Slot {
  /** An injection for each target, or a single injection that leads nowhere. */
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
    const token = intendedValue(this.#token);
    first.token = (token === ERASED_CLASS || token === NO_CLASS ? point.typeName : undefined) ?? nameOf(this.#token);
    first.isBroken = is(this.#token, "unloaded") && !!point.onUndefined;
    first.tokenFile = point.readToken || !point.onUndefined ? undefined : fileOfToken(token);
    const targets = findTargets(point, token);
    this.#isFound = !!targets;
    if (targets?.length === 0) first.leaf = { reason: whyNoTarget(token) };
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

  get isFound(): boolean {
    return this.#isFound;
  }

  /** The token as it was read. */
  get token(): Value {
    return this.#token;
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
      aliases: aliasesOf(this.holder),
      name: read?.name ?? injection.token,
      site: read?.site ?? site,
      read,
      injection,
      assumption: this.point.assumption ?? this.holder.assumption,
    };
  }
}

/** The container answers, with no component: by a package's registration or its own, or with nothing at all. */
function whyNoTarget(token: Value): Caveat {
  return is(token, "external") && isFromPackage(token)
    ? leafReason("from-package", undefined, { package: token.package })
    : leafReason("answered");
}
