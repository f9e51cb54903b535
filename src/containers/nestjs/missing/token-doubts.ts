import { CONVENTIONS } from "../../../base/conventions.js";
import { isInstalled } from "../../../base/installed-paths.js";
import {
  foreignBaseOf,
  functionOf,
  is,
  isUnreadable,
  lineageOf,
  nameOf,
  NO_CLASS,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import { likely, type Doubt } from "../../../wiring/doubt.js";
import { doubtAt, isOnClass } from "../../kit/index.js";
import { COMPUTED_SYMBOL } from "../api.js";
import type { NestModule } from "../modules/modules.js";
import { optionalInPackageBase } from "../packages/package-bases.js";
import { caveat } from "../phrases.js";
import type { Unanswered } from "../providers/injections.js";
import type { Scan } from "../scan.js";
import type { ModuleMap } from "./module-map.js";

/** The doubts about whether NestJS makes this request, with this token, at all. */
export function doubtsAboutAsking(map: ModuleMap, unanswered: Unanswered): (Doubt | undefined)[] {
  const { provider, injection, point, token } = unanswered;
  const { component, module } = provider;
  const { class: owner } = component;
  const declared = owner ? doubtsAboutClass(map.scan, map.scan.program.installed.linked(owner), unanswered) : [];
  const late = point.isWrapped && !is(token, "class") ? map.modules.find(isMadeLate) : undefined;
  return [
    // Without a token of its own, a parameter is most likely given one by whatever was not read.
    ...(token === NO_CLASS ? declared.map(likely) : declared),
    token === NO_CLASS && point.mayBeClass ? likely(doubtAt("maybe-class", point.site)) : undefined,
    late && likely(caveat("made-late", late.definition.site, { name: late.node.name })),
    doubtInPackageModule(module, token),
    (point.isOptional ? undefined : injection.assumption) ?? point.assumption,
    component.assumption ?? module.node.assumption,
  ];
}

function doubtsAboutClass({ program }: Scan, owner: ClassValue, { point }: Unanswered): Doubt[] {
  const { name, site } = owner;
  // A decorator of the user's own may return a subclass, with a constructor of its own, in the class's place.
  const own = owner.annotations.find((each) => isOnClass(each) && each.package === undefined);
  const isReplaced = own && program.classes.some(({ base, scope }) => base === owner && scope.parent);
  const decorator = opaqueDecoratorOf(owner) ?? (isReplaced ? own : undefined);
  // A package's base class may have `@Inject` or `@Optional` on a parameter, and these are inherited.
  const mayInherit = point.via === "constructor" && !point.declaredIn && !optionalInPackageBase(owner);
  return [
    ...(decorator ? [doubtAt("unread-decorator", decorator.site, { name })] : []),
    ...(mayInherit ? [caveat("unread-base", site, { name, base: nameOf(foreignBaseOf(owner)) })] : []),
  ];
}

/**
 * A dynamic module that is made after an `await` can provide the tokens that decorators have collected meanwhile,
 * as the other files loaded.
 */
function isMadeLate({ type, definition }: NestModule): boolean {
  if (!is(type, "class") || !is(definition.value, "object") || isInstalled(type.site.file)) return false;
  return type.syntax.members.some((member) => member.static && functionOf(member)?.async);
}

/** Only a model tells what a package does with the providers that it is handed, and a model omits private providers. */
function doubtInPackageModule({ call, isComplete, isRead, node }: NestModule, token: Value): Doubt | undefined {
  if (!call || isRead) return undefined;
  const words = { name: node.name, package: call.package };
  const mayBePrivate = typeof token === "string" || (is(token, "external") && token.package === call.package);
  if (mayBePrivate) return likely(caveat("private-provider", node.site, words));
  return isComplete ? undefined : caveat("handed-provider", node.site, words);
}

const LAST_TO_MATCH_CLASSES_BY_NAME = 7;

/** The doubts about whether the token equals a provider's token that has another key. */
export function doubtsAboutIdentity({ scan, listings }: ModuleMap, token: Value): Doubt[] {
  const name = nameOf(token);
  if (!isReadToken(token)) return [likely(caveat("computed-token", undefined, { token: name }))];
  if (is(token, "external") && !isPackageClass(scan, token) && !scan.isModelledToken(token))
    return [doubtAt("package-token", undefined, { token: name, package: token.package })];
  // One class can be exported by two packages, and a function may give the same class each time that it is called.
  const mayBeSame = (other: Value): boolean => {
    if (scan.version <= LAST_TO_MATCH_CLASSES_BY_NAME) return true;
    const exported = [token, other].filter((each) => is(each, "external"));
    // A package that is not known may be a build of the repository's own code.
    if (exported.length > 0) return exported.length === 2 || !scan.packages.of(exported[0]!.package);
    return is(token, "class") && is(other, "class") && other.syntax === token.syntax;
  };
  return listings
    .named(name)
    .filter(({ key, entry }) => key !== scan.keyOf(token) && mayBeSame(entry.value))
    .map(({ entry }) => likely(doubtAt("maybe-same-token", entry.site, { token: name })));
}

/** Whether it is known which other tokens this one equals. */
export function isReadToken(token: Value): boolean {
  if (is(token, "symbol")) return token.description !== COMPUTED_SYMBOL;
  return is(token, "class") || (is(token, "external") && !isUnreadable(token)) || typeof token !== "object";
}

/** Whether a package's export is a class, and not a constant or a ready-made provider. */
export function isPackageClass(scan: Scan, value: ExternalValue): boolean {
  if (value.args) return false;
  const isNamedSo = !!scan.packages.of(value.package) && !CONVENTIONS.constantName.pattern.test(nameOf(value));
  return isNamedSo || scan.isUsedAsType(value);
}

/** The decorator on a class or its bases that could not be followed, if there is one. */
export function opaqueDecoratorOf(owner: ClassValue): Entry | undefined {
  return lineageOf(owner)
    .flatMap(({ opaqueDecorators }) => opaqueDecorators)
    .find(isOnClass);
}
