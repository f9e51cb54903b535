import type { Program } from "../../interpreter/index.js";
import { withSupertypes, type BeanType } from "./types.js";

/** Whether `offered`, a supertype of some bean, can be `wanted`: `Store<User>` is no `Store<Order>`. Undefined if that cannot be told. */
export function argumentsMatch(program: Program, wanted: BeanType, offered: BeanType): boolean | undefined {
  const answers = wanted.typeArguments.map((asked, index) => canBe(program, offered.typeArguments[index], asked));
  if (answers.includes(false)) return false;
  return answers.includes(undefined) ? undefined : true;
}

function canBe(program: Program, given: BeanType | undefined, asked: BeanType): boolean | undefined {
  if (isAnything(asked)) return true;
  if (!given || isAnything(given) || asked.key === "") return undefined;
  const supertypes = withSupertypes(program, given);
  const same = supertypes.find(({ key }) => key === asked.key);
  if (same) return argumentsMatch(program, asked, same);
  if (asked.isVague || supertypes.some(({ isVague }) => isVague)) return undefined;
  if (asked.isPlain)
    return asked.name === "string" ? given.name.startsWith('"') : asked.name === "object" && !given.isPlain;
  // The supertypes of a package's type are not known.
  return asked.isForeign && supertypes.some(({ isForeign, isPlain }) => isForeign && !isPlain) ? undefined : false;
}

function isAnything({ isPlain, name }: BeanType): boolean {
  return !!isPlain && (name === "any" || name === "unknown");
}
