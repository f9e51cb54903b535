import { quote } from "../base/phrases.js";
import type { EarlyRead, Misuse } from "../interpreter/values/early-read.js";
import type { RuleContext } from "../rules/context.js";
import type { DetailsOf } from "../rules/details.js";
import type { Injection, UndefinedToken } from "../wiring/model.js";
import type { Advice, Words } from "./finding.js";

const ON_MISUSE: Record<Misuse, (name: string) => string> = {
  reference: (name) => `Loading throws "ReferenceError: Cannot access '${name}' before initialization".`,
  member: () => 'Loading throws "TypeError: Cannot read properties of undefined".',
  properties: () => 'Loading throws "TypeError: Cannot convert undefined or null to object".',
  call: (name) => `Loading throws "TypeError: ${name} is not a function".`,
  extends: () => 'Loading throws "TypeError: Class extends value undefined is not a constructor".',
  spread: (name) => `Loading throws "TypeError: ${name} is not iterable".`,
  deadlock: () =>
    "A top-level `await import()` waits for a file that is waiting for the importing file, so Node exits with status 13 and no message.",
};

export function describeUndefinedToken(
  { tokens, isOnCycle }: DetailsOf<"undefined-token">,
  context: RuleContext,
): Words {
  const [token] = tokens;
  const { name, read, owner, site } = token;
  const reader = owner ? quote(owner) : context.display(site.file);
  const injection = tokens.find((each) => each.injection)?.injection;
  return {
    message: read
      ? `\`${name}\` is not defined yet when ${reader} reads it`
      : `${reader} asks for \`${name}\`, which is imported only as a type`,
    explanation: `${causeOf(context, name, read)} ${consequenceOf(token)}${isOnCycle ? ` The injections form a cycle too: \`${name}\` needs ${reader}.` : ""}`,
    advice: adviceFor(context, token, tokens.find(({ suggestion }) => suggestion)?.suggestion, injection, isOnCycle),
  };
}

export function consequenceOf({ consequence, misuse, name }: UndefinedToken): string {
  return consequence ?? ON_MISUSE[misuse!](name);
}

function causeOf({ display }: RuleContext, name: string, read: EarlyRead | undefined): string {
  if (!read) return `A type-only import is erased, so at run time nothing says that \`${name}\` is wanted.`;
  const reading = read.isMetadata
    ? `the type annotation, which \`emitDecoratorMetadata\` turns into code, reads \`${name}\``
    : `\`${name}\` is read`;
  if (read.cycle.length === 0) return `Here ${reading} before its declaration, further down the file, has run.`;
  return `These files import each other, so ${display(read.site.file)} runs before ${display(read.cycle[0]!.from)} has finished loading, and ${reading} too early.`;
}

function adviceFor(
  { display }: RuleContext,
  { name, read, site }: UndefinedToken,
  suggestion: string | undefined,
  injection: Injection | undefined,
  isOnCycle: boolean,
): Advice {
  const deferring = suggestion?.replace(/\.$/, "");
  if (!read)
    return {
      text: `Import \`${name}\` as a value${isOnCycle ? ", and defer the injection, since it lies on a cycle" : ""}`,
      site,
    };
  if (read.isThroughBarrel && read.cycle[0]?.from !== read.declaredIn && !isOnCycle)
    return {
      text: `Import \`${name}\` straight from ${display(read.declaredIn)}, not through the file that re-exports it`,
      site,
    };
  if (read.isMetadata && read.hasFailed) {
    const hide = `the class from the annotation behind an alias: \`type Ref<T> = T\`, then \`Ref<${name}>\``;
    if (!injection) return { text: deferring ?? `Hide ${hide}`, site };
    return {
      text: deferring ? `${deferring}, and hide ${hide}` : `Keep the injection deferred, and hide ${hide}`,
      site,
    };
  }
  if (read.cycle.length === 0) return { text: `Move the declaration of \`${name}\` above this line`, site };
  const move = `Move \`${name}\` to a file that does not import ${display(site.file)}, or remove one of these imports`;
  return { text: deferring && (isOnCycle || !injection) ? deferring : move, site };
}
