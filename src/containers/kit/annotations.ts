import type { Annotation, ClassValue, Entry, Value } from "../../interpreter/index.js";

/** Reads a class's injection points from its decorators and types. */

/** The emitted type of the property or constructor parameter that an annotation is on. */
export function emittedTypeAt(owner: ClassValue, { member, parameter }: Annotation): Value {
  const entry =
    member === undefined
      ? owner.emittedTypes.get("constructor")?.[parameter ?? 0]
      : owner.emittedTypes.get(member)?.[0];
  return entry?.value;
}

export function isOnProperty(owner: ClassValue, { member, parameter }: Annotation): boolean {
  const isStatic = owner.syntax.members.find(({ name }) => name === member)?.static;
  return member !== undefined && parameter === undefined && !isStatic;
}

export function isOnClass({ member, parameter }: Pick<Annotation, "member" | "parameter">): boolean {
  return member === undefined && parameter === undefined;
}

/** Whether it is on a parameter of the constructor. */
export function isOnParameter({ member, parameter }: Pick<Annotation, "member" | "parameter">): boolean {
  return member === undefined && parameter !== undefined;
}

/** Whether a package other than the container has decorated the class, as a framework does with those that it asks for. */
export function hasForeignDecorator(owner: ClassValue, isOwnPackage: (name: string) => boolean): boolean {
  return owner.annotations.some((each) => !!each.package && !isOwnPackage(each.package) && isOnClass(each));
}

/** The decorator on a constructor's parameter that could not be followed, if there is one. */
export function opaqueDecoratorAt(owner: ClassValue, index: number): Entry | undefined {
  return owner.opaqueDecorators.find((each) => isOnParameter(each) && each.parameter === index);
}
