import type { Wanted } from "./candidates.js";
import type { BeanType } from "./types.js";

const HANDLES = /^(?:ObjectProvider|ObjectFactory|Provider)$/;
const OPTIONAL = /^Optional$/;
const COLLECTIONS = /^(?:(?:Readonly)?(?:Array|Set|Map)|List|Collection|Iterable|Record)$/;

interface Unwrapped extends Pick<Wanted, "type" | "unsupported"> {
  /** The name of the handle around it, such as `Provider`. */
  handle?: string;
  isCollection: boolean;
}

/** The type that a point wants, inside any handle, `Optional` or collection. */
export function unwrapped(written: BeanType | undefined): Unwrapped {
  const provided = heldBy(written, HANDLES);
  const held = provided ?? heldBy(written, OPTIONAL) ?? written;
  const element = heldBy(held, COLLECTIONS);
  const type = element ?? held;
  return {
    type: type?.isPlain ? undefined : type,
    handle: provided && written?.name,
    isCollection: !!element,
    unsupported: type && unsupportedIn(type),
  };
}

function heldBy(type: BeanType | undefined, wrappers: RegExp): BeanType | undefined {
  return type && wrappers.test(type.name) ? type.typeArguments.at(-1) : undefined;
}

function unsupportedIn(type: BeanType): Wanted["unsupported"] {
  if (type.isPlain) return type.problem === undefined ? undefined : { name: type.name, problem: type.problem };
  const provided = heldBy(type, HANDLES);
  if (!provided || (provided.isPlain && !provided.problem)) return undefined;
  return { name: `${type.name}<${provided.name}>`, problem: "it is a handle inside a collection or another wrapper" };
}
