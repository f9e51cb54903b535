import { isAt } from "../../../base/site.js";
import { usageOf } from "../../../creation/usage.js";
import { namePath } from "../../../facts/expression-names.js";
import type { Expression } from "../../../facts/syntax.js";
import {
  findMember,
  is,
  lineageOf,
  nameOf,
  parametersOf,
  propertyEntry,
  type Entry,
  type Value,
} from "../../../interpreter/index.js";
import type { PackageModels } from "../../../packages/models.js";
import type { Injection } from "../../../wiring/model.js";
import type { RunningSpec } from "./running-spec.js";

const METHODS_SHOWN = 4;

/** A token that a testing module lacks, and the providers that the module has. */
export interface StubRequest {
  token: Value;
  /** The token's name, where the container knows it by another than `nameOf` gives. */
  name?: string;
  injection?: Injection;
  providers: Entry[];
}

/** The provider to add for a token, written as the spec writes its others. */
export function stubFor(spec: RunningSpec, packages: PackageModels, request: StubRequest): string {
  const token = tokenText(packages, request);
  const maker = request.providers.map(({ value }) => propertyEntry(value, "madeBy")?.value).find(Boolean);
  if (typeof maker === "string") return `${maker}(${token})`;
  return `{ provide: ${token}, useValue: ${mockText(spec, request)} }`;
}

/** The expression that gives the token in a spec. A package's decorator has a function that gives the same token. */
export function tokenText(packages: PackageModels, { token, name, injection }: Omit<StubRequest, "providers">): string {
  const written = injection && decoratorArguments(injection);
  if (!is(token, "external") || !token.args || token.isInstance)
    return (!is(token, "class") && written?.[0]) || (name ?? valueText(token));
  const callee = token.name.replace(/\(\)$/, "");
  const alike = packages.of(token.package)?.tokens.find(({ names }) => names.includes(callee))?.names;
  const args = token.args.map(({ value }) => valueText(value));
  const getter = alike?.find((each) => /^[a-z]/.test(each));
  if (!getter || getter === callee) return `${callee}(${args.join(", ")})`;
  return `${getter}(${args.map((arg, index) => written?.[index] ?? arg).join(", ")})`;
}

function valueText(value: Value): string {
  return typeof value === "string" ? JSON.stringify(value) : nameOf(value);
}

/** The arguments of the decorator that names an injection's token, where they are written as names. */
function decoratorArguments({ from: { class: owner }, site }: Injection): (string | undefined)[] | undefined {
  const places = (owner ? lineageOf(owner) : [])
    .filter((each) => each.site.file === site.file)
    .flatMap((each) => [...(parametersOf(each) ?? []), ...each.syntax.members]);
  const calls = (places.find(({ at }) => isAt(at, site))?.decorators ?? []).map(({ expression }) => expression);
  const argumentsOf = (call: Expression): Expression[] => (call.kind === "call" ? call.args : []);
  return calls
    .map(argumentsOf)
    .find(({ length }) => length > 0)
    ?.map((arg) => namePath(arg)?.join("."));
}

/** A mock from the library that the spec's other mocks come from, or else an object with the methods that are used. */
export function mockText({ mockFunction }: RunningSpec, { token, injection, providers }: StubRequest): string {
  const library = providers
    .map(({ value }) => propertyEntry(value, "useValue")?.value)
    .find((value) => is(value, "external") && value.package !== "" && /mock|stub|spy/i.test(value.name) && value.args);
  if (is(library, "external") && is(token, "class")) {
    const callee = library.name.replace(/\(\)$/, "");
    const [first] = library.args!;
    if (!first || is(first.value, "object")) return `${callee}<${token.name}>()`;
    if (is(first.value, "class")) return `${callee}(${token.name})`;
  }
  const { from, member } = injection ?? {};
  const used = from?.class && member ? usageOf(from.class, member).members : [];
  const mayBeMethod = (name: string): boolean =>
    is(token, "class")
      ? !!findMember(token, (each) => each.name === name && each.role === "method")
      : isPackageObject(token);
  const methods = used.filter(mayBeMethod).slice(0, METHODS_SHOWN);
  return methods.length > 0 ? `{ ${methods.map((name) => `${name}: ${mockFunction}`).join(", ")} }` : "{}";
}

/** A token that the user makes often stands for plain settings, and one of a package for a service. */
function isPackageObject(token: Value): boolean {
  return is(token, "external") && !token.isInstance && !/^[A-Z_]+$/.test(token.name);
}
