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
  const { site, cycle, declaredIn, declaredAtLine } = read;
  const annotation = "the type annotation, which `emitDecoratorMetadata` turns into code";
  if (declaredIn === site.file) {
    const declaration = declaredAtLine ? `line ${declaredAtLine} declares it` : "its declaration has run";
    const where = read.isMetadata ? ` The read is in ${annotation}.` : "";
    const why = isCalledEarly(read)
      ? ` These files import each other, so ${display(cycle.at(-1)!.from)} calls this code too early.`
      : "";
    return `${display(site.file)} reads \`${name}\` at line ${site.line}, before ${declaration}.${where}${why}`;
  }
  const reading = read.isMetadata ? `${annotation}, reads \`${name}\`` : `\`${name}\` is read`;
  // The reader may itself be the file at which the ring was entered.
  const unfinished = cycle[0] && cycle[0].from !== site.file ? cycle[0].from : declaredIn;
  return `These files import each other, so ${display(site.file)} runs before ${display(unfinished)} has finished loading, and ${reading} too early.`;
}

/** Whether another file calls a function that reads a name of its own file, before that file has run. */
function isCalledEarly({ cycle, unfinished }: EarlyRead): boolean {
  return cycle.length > 0 && !unfinished;
}

function adviceFor(
  { display }: RuleContext,
  { name, read, site, isFatal }: UndefinedToken,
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
  if (read.declaredIn === site.file && !isCalledEarly(read))
    return { text: `Move the declaration of \`${name}\` above this line`, site };
  const reader = isCalledEarly(read) ? read.cycle.at(-1)!.from : site.file;
  const move = `Move \`${name}\` to a file that does not import ${display(reader)}, or remove one of these imports`;
  // The name's file does not import the reader itself, and may well need the file that does, so a move cures nothing.
  if (!deferring && !injection && !isFatal && !read.isMetadata && read.cycle.length > 2 && reader === site.file)
    return {
      text: `Read \`${name}\` only when it is needed, in a function or a getter, or remove one of these imports`,
      site,
    };
  return { text: deferring && (isOnCycle || !injection) ? deferring : move, site };
}
