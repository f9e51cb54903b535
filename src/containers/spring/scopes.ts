import { siteKey } from "../../base/site.js";
import { walk } from "../../facts/walk.js";
import {
  is,
  isUnreadable,
  nameOf,
  propertyEntry,
  type Annotation,
  type ClassValue,
  type Entry,
} from "../../interpreter/index.js";
import type { Component } from "../../wiring/model.js";
import { findAnnotation, findBeanMarker } from "./annotations.js";
import { decoratorsOf } from "./composed-decorators.js";
import type { SpringSettings } from "./options.js";
import { caveat } from "./phrases.js";

/**
 * Sets a bean's scope from decorators written in `owner`. Gives the decorator, if any, that puts a scoped proxy in the
 * bean's place.
 */
export function applyScope(
  component: Component,
  owner: ClassValue,
  annotations: Annotation[],
  settings: SpringSettings,
): Annotation | undefined {
  const { decorators, defaultScope } = settings;
  const marker = findBeanMarker(annotations, settings);
  const scope = findAnnotation(annotations, ...decorators.scope, "Prototype", "RequestScope", "SessionScope");
  const [first] = scope?.args ?? [];
  const option = (key: string): Entry | undefined => propertyEntry(first?.value, key);
  const given =
    option("value") ??
    option("scopeName") ??
    (is(first?.value, "object") ? undefined : first) ??
    propertyEntry(marker?.args[0]?.value, "scope");
  const written = given?.value === undefined ? (scope?.name ?? "") : wordFor(given, owner);
  const name = written ?? "";
  const isSingleton = /singleton/i.test(name) || /^singleton$/i.test(marker?.name ?? "");
  if (/prototype|transient|request|session/i.test(name)) component.scope = "prototype";
  else component.scope = isSingleton ? "singleton" : defaultScope;
  if (written === undefined)
    component.assumption = caveat("unread-scope", given?.site, { name: component.name, scope: component.scope });
  const mode = option("proxyMode");
  const isProxied = mode
    ? !/^(?:\w+\.)?(?:no|default|false|undefined)$/i.test(wordFor(mode, owner) ?? "")
    : /^(?:Request|Session)Scope$/.test(name);
  return isProxied ? scope : undefined;
}

/** The word that an argument stands for, if that can be told. A numeric enum's is the name of its member. */
function wordFor({ value, site }: Entry, owner: ClassValue): string | undefined {
  if (isUnreadable(value) || is(value, "either")) return undefined;
  if (typeof value !== "number") return nameOf(value);
  let member: string | undefined;
  for (const [{ expression }] of decoratorsOf(owner)) {
    walk(expression, owner.site.file, (node) => {
      if (
        node.kind === "member" &&
        typeof node.key === "string" &&
        siteKey(owner.scope.site(node.at)) === siteKey(site)
      )
        member ??= node.key;
      return true;
    });
  }
  return member && /singleton|default|prototype|transient|request|session|^no$|class|interfaces/i.test(member)
    ? member
    : undefined;
}
