import type { Assumption } from "../../../base/caveat.js";
import { typeNameOf } from "../../../facts/type-name.js";
import {
  alternativesOf,
  intendedValue,
  is,
  lineageOf,
  parameterName,
  parametersOf,
  siteInClass,
  type Annotation,
  type ClassValue,
  type Value,
} from "../../../interpreter/index.js";
import type { Component, Injection, UndefinedToken } from "../../../wiring/model.js";
import type { MissAccount } from "./miss-accounts.js";

/** The provider that a token leads to. */
export interface TokenTarget {
  component: Component;
  assumption?: Assumption;
}

/** Where and how something is asked for. */
export type InjectionPlace = Pick<Injection, "site" | "via" | "stage" | "member" | "assigns" | "assumption"> & {
  /** The name of the type that is written there. */
  typeName?: string;
};

/** A place that asks for a token, with the container's answers. */
export interface Point extends InjectionPlace, Pick<Injection, "deferral"> {
  token: Value;
  /** Gives the token in place of `token`, when it is needed. */
  readToken?: () => Value;
  /** Undefined if nothing is registered. An empty list is a leaf. */
  find(token: Value): TokenTarget[] | undefined;
  /** The holder gets a list. */
  isMany?: boolean;
  /** If the token is undefined, that is what the holder gets. */
  passesUndefined?: boolean;
  /** Why `find` finds nothing. With no account, the miss is only counted. */
  onMissing?: (token: Value) => MissAccount | undefined;
  /** The outcome if the token is undefined or erased. Left out if the container finds its target all the same. */
  onUndefined?: Pick<UndefinedToken, "consequence" | "isFatal" | "suggestion">;
}

/** The targets of a token that may be a choice of several. */
export function findTargets(point: Pick<Point, "find" | "site">, token: Value): TokenTarget[] | undefined {
  const found = alternativesOf({ value: token, site: point.site }).map(({ value, assumption }) =>
    (is(value, "unknown") ? undefined : point.find(intendedValue(value)))?.map((target) => ({
      ...target,
      assumption: assumption ?? target.assumption,
    })),
  );
  return found.some(Boolean) ? found.flatMap((targets) => targets ?? []) : undefined;
}

export function parameterPlace(owner: ClassValue, index: number): InjectionPlace {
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
export function propertyPlace(owner: ClassValue, { member = "", site, assumption }: Annotation): InjectionPlace {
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
