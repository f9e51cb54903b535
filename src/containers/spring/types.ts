import { siteIn, siteKey } from "../../base/site.js";
import type { TypeSyntax } from "../../facts/syntax.js";
import {
  is,
  lineageOf,
  type ClassValue,
  type Program,
  type Scope,
  type SourceFile,
  type Target,
  type Value,
} from "../../interpreter/index.js";

/** A class or interface, told from others of its name by where it is declared. */
export interface BeanType {
  key: string;
  name: string;
  /** From a package or global, so having no bean is no surprise. */
  isForeign: boolean;
  /** A keyword, a literal or a union, which no bean can be. */
  isPlain?: boolean;
  /** The type's meaning is not known, so it may be the same as any other type. */
  isVague?: boolean;
  /** Why it could not be followed. */
  problem?: string;
  /** For a name that no file declares: the function or namespace where it is written, which may declare it. */
  writtenIn?: Scope;
  class?: ClassValue;
  typeArguments: BeanType[];
  /** The types that this type extends and implements. */
  heritage?: { types: TypeSyntax[]; place: TypeScope };
}

/** Where a type is written, and so what its names mean. */
interface TypeScope {
  file: SourceFile;
  scope?: Scope;
  parameters: Map<string, BeanType>;
}

type NamedType = Extract<TypeSyntax, { kind: "type-reference" | "import-type" }>;

const SAME_OBJECT = /^(?:Readonly|NonNullable|Required)$/;
const PART_OF_OBJECT = /^(?:Partial|Pick|Omit)$/;

function foreign(name: string, typeArguments: BeanType[] = []): BeanType {
  return { key: name, name, isForeign: true, typeArguments };
}

function bindParameters(names: string[] = [], typeArguments: BeanType[]): TypeScope["parameters"] {
  const unbound = (name: string): BeanType => ({
    ...foreign(name),
    key: "",
    isVague: true,
    problem: "it is a type parameter",
  });
  return new Map(names.map((name, index) => [name, typeArguments[index] ?? unbound(name)]));
}

function placeOf(owner: ClassValue, typeArguments: BeanType[]): TypeScope {
  const { scope, syntax } = owner;
  return { file: scope.file.source, scope, parameters: bindParameters(syntax.typeParameters, typeArguments) };
}

/** The inside of `owner`, with the type arguments that it has among a bean's `types`. */
export function placeIn(owner: ClassValue, types: BeanType[]): TypeScope {
  return placeOf(owner, types.find((type) => type.class === owner)?.typeArguments ?? []);
}

export function typeOfClass(owner: ClassValue, typeArguments: BeanType[] = []): BeanType {
  const heritage = { types: owner.syntax.supertypes, place: placeOf(owner, typeArguments) };
  return { key: siteKey(owner.site), name: owner.name, isForeign: false, class: owner, typeArguments, heritage };
}

/** Follows a type through imports, aliases, type parameters and `| null`. A list comes back as `Array<T>`. */
export function resolveType(program: Program, type: TypeSyntax | undefined, place: TypeScope): BeanType | undefined {
  return unlessPlain(type && followType(program, type, place));
}

/** As `resolveType`, but a type that no bean can be is kept. */
export function followType(program: Program, type: TypeSyntax, place: TypeScope): BeanType {
  return follow(program, type, place, 0);
}

export function typeArgument({ typeArguments }: BeanType): BeanType | undefined {
  return unlessPlain(typeArguments.at(-1));
}

function unlessPlain(type: BeanType | undefined): BeanType | undefined {
  return type?.isPlain ? undefined : type;
}

function follow(program: Program, type: TypeSyntax, place: TypeScope, depth: number): BeanType {
  if (type.kind === "other-type" && type.union)
    return unionOf(type.union.map((each) => follow(program, each, place, depth)));
  if (type.kind === "other-type") return { ...foreign(type.text ?? ""), isPlain: true, isVague: !type.text };
  if (type.kind === "nullable-type") return follow(program, type.type, place, depth);
  if (type.kind === "array-type") return foreign("Array", [follow(program, type.element, place, depth)]);
  const typeArguments = type.typeArguments.map((each) => follow(program, each, place, depth));
  const written = foreign(type.name.at(-1) ?? "", typeArguments);
  if (type.kind === "type-reference") {
    const [first = "", ...rest] = type.name;
    const parameter = place.parameters.get(first);
    if (parameter) return parameter;
    const local = memberAt(localValue(place.scope, first), rest);
    if (is(local, "class")) return typeOfClass(local, typeArguments);
  }
  const { target, rest } = targetOf(program, type, place.file);
  if (target?.kind === "external")
    return { ...written, key: `${target.package}#${[target.name, ...rest].filter(Boolean).join(".")}` };
  if (target?.kind === "unknown") return { ...written, isForeign: false, isVague: true, problem: target.reason };
  if (target?.kind !== "declaration") return globalType({ ...written, writtenIn: enclosingScope(place) });
  return declaredType(program, target, rest, typeArguments, depth);
}

/** The type that a file declares under a name, or at the path `rest` within that name. */
function declaredType(
  program: Program,
  { file, name }: Extract<Target, { kind: "declaration" }>,
  rest: string[],
  typeArguments: BeanType[],
  depth: number,
): BeanType {
  const declared = rest.length === 0 ? file.types.get(name) : undefined;
  const inside: TypeScope = { file, parameters: bindParameters(declared?.typeParameters, typeArguments) };
  const isAlias = declared?.kind === "alias" && !program.limits.isOver("typeAliases", depth, siteIn(file.path));
  const [meaning] = isAlias ? (declared.types ?? []) : [];
  const aliased = meaning && follow(program, meaning, inside, depth + 1);
  // `type Provider<T> = …` is known by its own name.
  if (aliased && !aliased.isPlain && !(aliased.isForeign && typeArguments.length > 0)) return aliased;
  const value = file.values.has(name) ? memberAt(program.valueOf(file, name), rest) : undefined;
  if (is(value, "class")) return typeOfClass(value, typeArguments);
  return {
    key: `${file.path}#${[name, ...rest].join(".")}`,
    name: rest.at(-1) ?? name,
    isForeign: is(value, "external"),
    isVague: declared?.kind === "alias",
    problem: aliased?.isPlain ? aliased.problem : undefined,
    typeArguments,
    heritage: declared?.kind === "interface" ? { types: declared.types ?? [], place: inside } : undefined,
  };
}

/** Spring has no rule for a union. One of keywords and packages' types alone is taken for configuration. */
function unionOf(members: BeanType[]): BeanType {
  const name = members.map((member) => member.name || "…").join(" | ");
  const problem = members.some(namesOwnType) ? "it is a union of types" : undefined;
  return { ...foreign(name), key: "", isPlain: true, isVague: true, problem };
}

function namesOwnType({ isForeign, problem, typeArguments }: BeanType): boolean {
  return !isForeign || problem !== undefined || typeArguments.some(namesOwnType);
}

function enclosingScope({ scope }: TypeScope): Scope | undefined {
  return scope?.parent === scope?.file.scope ? undefined : scope?.parent;
}

function globalType(type: BeanType): BeanType {
  const [inner] = type.typeArguments;
  if (inner && SAME_OBJECT.test(type.name)) return inner;
  const isPart = inner && !inner.isForeign && PART_OF_OBJECT.test(type.name);
  return isPart ? { ...type, problem: `it is only a part of \`${inner.name}\`` } : type;
}

/** The value of a name in the functions and namespaces around a class. */
function localValue(start: Scope | undefined, name: string): Value {
  for (let scope = start; scope && scope !== scope.file.scope; scope = scope.parent) {
    const variable = scope.variables.get(name);
    if (variable) return variable.value;
  }
  return undefined;
}

function memberAt(holder: Value, path: string[]): Value {
  return path.reduce<Value>(
    (value, key) => (is(value, "object") || is(value, "class") ? value.properties.get(key)?.value : undefined),
    holder,
  );
}

/** Follows a dotted name across files. `rest` is the part of it that lies within what was found. */
function targetOf({ sources }: Program, type: NamedType, file: SourceFile): { target?: Target; rest: string[] } {
  const rest = [...type.name];
  let target: Target | undefined;
  if (type.kind === "type-reference") target = sources.names.resolve(file, rest.splice(0, 1));
  else {
    const resolution = file.resolveSpecifier(type.specifier);
    const from = sources.fileOf(resolution);
    if (from) target = { kind: "namespace", file: from, route: [] };
    else if (resolution.kind === "external") target = { kind: "external", package: resolution.package, name: "" };
    else target = { kind: "unknown", reason: `it comes from "${type.specifier}", which could not be read` };
  }
  while (target?.kind === "namespace" && rest.length > 0) target = sources.names.exported(target.file, rest.shift()!);
  return { target, rest };
}

/** All that a type can be injected as: itself, its base classes and its interfaces. */
export function withSupertypes(program: Program, start: BeanType): BeanType[] {
  const found = new Map([[start.key, start]]);
  for (const { heritage, class: owner } of found.values()) {
    const written = heritage?.types.flatMap((type) => resolveType(program, type, heritage.place) ?? []) ?? [];
    // A base that a mixin computes is no written type.
    const base = owner && lineageOf(owner)[1];
    for (const type of base ? [...written, typeOfClass(base)] : written)
      if (!found.has(type.key)) found.set(type.key, type);
  }
  return [...found.values()];
}
