import { functionOf, is, nameOf, NO_CLASS, type ClassValue, type Value } from "../../../interpreter/index.js";
import { isOnClass } from "../../kit/index.js";
import type { InjectionPoint } from "../providers/injection-points.js";
import type { Miss } from "../providers/injections.js";
import type { NestModule } from "../modules/modules.js";
import { optionalInPackageBase } from "../packages/package-bases.js";
import type { Scan } from "../scan.js";
import type { ModuleMap } from "./diagnosis.js";
import { isPackageClass } from "./package-code.js";
import { hasOpaqueDecorator, isReadToken } from "./unread.js";

/** What NestJS gives every module. Some versions take the names as strings too. */
const BUILT_IN = new Set([
  "ApplicationConfig",
  "ExternalContextCreator",
  "HttpAdapterHost",
  "INQUIRER",
  "LazyModuleLoader",
  "ModuleRef",
  "ModulesContainer",
  "Reflector",
  "REQUEST",
  "SerializedGraph",
]);

/** Whether NestJS surely asks for the token, and surely finds no provider among those that were read. */
export function isMissingAsRead(map: ModuleMap, miss: Miss): boolean {
  const { scan, modules } = map;
  const { provider, point, token } = miss;
  if (!isSurelyAsked(miss) || mayBeReplaced(scan, provider.component.class)) return false;
  if (token === NO_CLASS) return !point.mayBeClass && !point.isOptional;
  return (
    !isBuiltIn(modules, provider.module, token) &&
    isComparable(map, token) &&
    !mayBePrivateTo(provider.module, token) &&
    !(point.isWrapped && !is(token, "class") && modules.some(isMadeLate))
  );
}

/**
 * A dynamic module that is made after an `await` can provide the tokens that decorators have collected meanwhile,
 * as the other files loaded. It was read as if it had not waited.
 */
function isMadeLate({ type, definition }: NestModule): boolean {
  if (!is(type, "class") || !is(definition.value, "object")) return false;
  return type.syntax.members.some((member) => member.static && functionOf(member)?.async);
}

export function isSurelyAsked({ provider: { component, module }, injection, point }: Miss): boolean {
  const written = point.isOptional ? undefined : injection.assumption;
  const assumption = written ?? point.assumption ?? component.assumption ?? module.node.assumption;
  // Only a model tells what a package does with the providers and factories that it is handed.
  const isInUnreadPackage = !!module.call && !module.isComplete;
  return !assumption && !isInUnreadPackage && !(component.class && isPartlyDeclared(component.class, point));
}

/** A decorator of the user's own may return a subclass, with a constructor of its own, in the class's place. */
function mayBeReplaced({ program }: Scan, owner: ClassValue | undefined): boolean {
  const isDecorated = owner?.annotations.some((each) => isOnClass(each) && each.package === undefined);
  return !!isDecorated && program.classes.some(({ base, scope }) => base === owner && scope.parent);
}

/** A package's base class may have `@Inject` or `@Optional` on a parameter, and these are inherited. */
function isPartlyDeclared(owner: ClassValue, { via, declaredIn }: InjectionPoint): boolean {
  return hasOpaqueDecorator(owner) || (via === "constructor" && !declaredIn && !optionalInPackageBase(owner));
}

/** Whether the token surely differs from every provider's token that has another key. */
export function isComparable(map: ModuleMap, token: Value): boolean {
  const { scan } = map;
  if (!isReadToken(token) || !(typeof token === "string" || typeof token === "object") || token === null) return false;
  if (is(token, "external") && !isPackageClass(token) && !scan.isModelledToken(token)) return false;
  const key = scan.keyOf(token);
  // One class can be exported by two packages, and a function may give the same class each time that it is called.
  const mayBeSame = (other: Value): boolean =>
    is(token, "external") ||
    is(other, "external") ||
    (is(token, "class") && is(other, "class") && other.syntax === token.syntax);
  return !map.listings.named(nameOf(token)).some((other) => other.key !== key && mayBeSame(other.entry.value));
}

/** A module provides its own class too. */
export function isBuiltIn(modules: NestModule[], module: NestModule, token: Value): boolean {
  if (!is(token, "class")) return BUILT_IN.has(nameOf(token));
  return modules.some((each) => each.type === token && (each === module || each.exports.has(token.identity)));
}

/** A model lists what a package's module exports, and not what it keeps to itself. */
function mayBePrivateTo({ call }: NestModule, token: Value): boolean {
  return !!call && (typeof token === "string" || (is(token, "external") && token.package === call.package));
}
