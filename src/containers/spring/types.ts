import type { TypeSyntax } from "../../facts/syntax.js";
import type { SourceFile } from "../../link/files/source-file.js";
import type { Program } from "../../link/program.js";
import { lineageOf } from "../../link/values/classes.js";
import { is, type ClassValue } from "../../link/values/value.js";
import { siteKey } from "../../workspace/site.js";

/** A class or interface, told from others of its name by where it is declared. */
export interface BeanType {
  key: string;
  name: string;
  /** From a package or global, so having no bean is no surprise. */
  isForeign: boolean;
  /** Why it could not be followed. */
  problem?: string;
  class?: ClassValue;
  /** As written, with the file that they are written in. */
  typeArguments: TypeSyntax[];
  file: SourceFile;
  supertypes: { type: TypeSyntax; file: SourceFile }[];
}

const DEEPEST_ALIAS = 16;

export function typeOfClass(owner: ClassValue): BeanType {
  const file = owner.scope.file.source;
  const supertypes = owner.syntax.supertypes.map((type) => ({ type, file }));
  return {
    key: siteKey(owner.site),
    name: owner.name,
    isForeign: false,
    class: owner,
    typeArguments: [],
    file,
    supertypes,
  };
}

/** Follows a type through imports, aliases and `| null`. A list comes back as `Array<T>`. */
export function resolveType(
  program: Program,
  type: TypeSyntax | undefined,
  file: SourceFile,
  depth = 0,
): BeanType | undefined {
  if (!type || type.kind === "other-type" || depth > DEEPEST_ALIAS) return undefined;
  if (type.kind === "nullable-type") return resolveType(program, type.type, file, depth);
  if (type.kind === "array-type")
    return { key: "Array", name: "Array", isForeign: true, typeArguments: [type.element], file, supertypes: [] };
  const name = type.name.at(-1) ?? "";
  const written: BeanType = {
    key: name,
    name,
    isForeign: true,
    typeArguments: type.typeArguments,
    file,
    supertypes: [],
  };
  const target = program.sources.names.resolve(file, type.name);
  if (target?.kind === "outside") return { ...written, key: `${target.package}#${target.name}` };
  if (target?.kind === "unknown") return { ...written, isForeign: false, problem: target.reason };
  return target?.kind === "declaration" ? declaredType(program, written, target, depth) : written;
}

/** The class, interface or alias of the user's own that a written type names. */
function declaredType(
  program: Program,
  written: BeanType,
  target: { file: SourceFile; name: string },
  depth: number,
): BeanType {
  const { typeArguments, file } = written;
  const declared = target.file.types.get(target.name);
  if (declared?.kind === "alias" && typeArguments.length === 0) {
    const aliased = resolveType(program, declared.types?.[0], target.file, depth + 1);
    if (aliased) return aliased;
  }
  const value = target.file.values.has(target.name) ? program.valueOf(target.file, target.name) : undefined;
  if (is(value, "class")) return { ...typeOfClass(value), typeArguments, file };
  const supertypes =
    declared?.kind === "interface" ? (declared.types ?? []).map((each) => ({ type: each, file: target.file })) : [];
  return {
    ...written,
    key: `${target.file.path}#${target.name}`,
    name: target.name,
    isForeign: is(value, "outside"),
    supertypes,
  };
}

/** All that a type can be injected as: itself, its base classes and its interfaces. */
export function withSupertypes(program: Program, start: BeanType): BeanType[] {
  const found = new Map(
    [start, ...(start.class ? lineageOf(start.class).slice(1).map(typeOfClass) : [])].map((type) => [type.key, type]),
  );
  for (const { supertypes } of found.values()) {
    for (const { type, file } of supertypes) {
      const supertype = resolveType(program, type, file);
      if (supertype && !found.get(supertype.key)?.typeArguments.length) found.set(supertype.key, supertype);
    }
  }
  return [...found.values()];
}

export function typeArgument(program: Program, { typeArguments, file }: BeanType, index = -1): BeanType | undefined {
  return resolveType(program, typeArguments.at(index), file);
}

/** Whether `offered`, a supertype of some bean, can be `wanted`: `Store<User>` is no `Store<Order>`. */
export function argumentsMatch(program: Program, wanted: BeanType, offered: BeanType): boolean {
  return wanted.typeArguments.every((_, index) => {
    const [asked, given] = [wanted, offered].map((type) => typeArgument(program, type, index));
    if (!asked || !given || asked.isForeign || given.isForeign) return true;
    return withSupertypes(program, given).some(({ key }) => key === asked.key);
  });
}
