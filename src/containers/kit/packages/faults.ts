import { isInstalled } from "../../../base/installed-paths.js";
import { compareText } from "../../../base/site.js";
import {
  is,
  lineageOf,
  type ClassValue,
  type EarlyRead,
  type LoadFailure,
  type UndefinedArgument,
} from "../../../interpreter/index.js";
import type { PackageModels } from "../../../packages/models.js";
import type { Outcome } from "../../../packages/schema.js";
import { aboutRead } from "../components.js";
import type { Container, Reader, ReaderContext } from "../../container.js";
import type { UndefinedToken, Wiring } from "../../../wiring/model.js";
import { adviceOnRead, filled, outcomeWithoutType, type PackageAdvice } from "./advice.js";
import { packageModelsOf } from "./models.js";

/** A package was handed a name too early. */
interface Fault extends Pick<UndefinedToken, "assumption"> {
  read: EarlyRead;
  /** The function as it is written, with `@` for a decorator. */
  callee: string;
  package: string;
  /** The class that the function decorates, if it is a decorator. */
  decorated?: ClassValue;
  /** The package's modules, which read what its decorators keep. Undefined for a token, which the container reads. */
  readBy?: string[];
  /** Undefined if no model says. */
  outcome?: Outcome;
}

/** Gives a container's reader, which also reports what packages were handed too early, and gives their advice. */
export function createReaderWithPackages(container: Container, context: ReaderContext): Reader {
  const { program } = context;
  const reader = container.createReader(context);
  const packages = packageModelsOf(context);
  const { readsPackage } = reader;
  let isSpec = false;
  const seen = { arguments: 0, classes: 0 };
  const withFaults = (wirings: Wiring[]): Wiring[] => {
    if (wirings.length === 0) return wirings;
    const faults = [
      ...program.undefinedArguments.slice(seen.arguments).map((each) => argumentFault(packages, program.classes, each)),
      ...program.classes.slice(seen.classes).flatMap((owner) => emittedTypeFaults(packages, owner)),
    ]
      .filter(({ read }) => !isInstalled(read.site.file))
      // The container judges the arguments of its own API, but for those that a model names.
      .filter((fault) => (fault.outcome ? fault.outcome.ifUndefined !== "harmless" : !container.claims(fault.package)));
    Object.assign(seen, { arguments: program.undefinedArguments.length, classes: program.classes.length });
    return wirings.map((wiring) => {
      const reported = new Set([...wiring.undefinedTokens, ...program.loadFailures].map(({ read }) => read));
      const tokens = faults
        .filter((fault) => !reported.has(fault.read) && !isNeverRead(fault, wiring))
        .map((fault) => toToken(fault, faults, wiring));
      const packagesRead = readsPackage && [...program.installed.mentions.keys()].sort(compareText);
      return { ...wiring, packagesRead, undefinedTokens: [...wiring.undefinedTokens, ...tokens] };
    });
  };
  const withAdvice = (failure: LoadFailure): LoadFailure & PackageAdvice => {
    const advice = adviceOnRead(packages, program.classes, failure.read);
    return { ...failure, ...advice, suggestion: failure.suggestion ?? advice.suggestion };
  };
  return {
    ...reader,
    // A spec may mock a package, or override its providers, so there the models alone serve.
    readsPackage: readsPackage && ((origin) => !isSpec && readsPackage(origin)),
    enterSpec: reader.enterSpec && ((...given) => ((isSpec = true), reader.enterSpec!(...given))),
    readStarted: () => withFaults(reader.readStarted()),
    readRest: (started) => withFaults(reader.readRest(started)),
    judgeLoadFailure: (failure) => {
      // A published package is taken to load.
      if (isInstalled(failure.read.site.file)) return undefined;
      const judged = reader.judgeLoadFailure ? reader.judgeLoadFailure(failure) : failure;
      return judged && withAdvice(judged);
    },
  };
}

function argumentFault(packages: PackageModels, classes: readonly ClassValue[], argument: UndefinedArgument): Fault {
  const { callee, args, index, path, read, assumption } = argument;
  const steps = [String(index), ...path];
  const isAt = (pattern: string): boolean => {
    const wanted = pattern.split(".");
    return wanted.length === steps.length && wanted.every((step, at) => step === "*" || step === steps[at]);
  };
  const model = packages.of(callee.package);
  const decorated = classes.find(({ annotations }) => annotations.some((each) => each.args === args));
  return {
    read,
    assumption,
    callee: decorated ? `@${callee.name}` : callee.name || callee.package,
    package: callee.package,
    decorated,
    readBy: model?.tokens.some(({ names }) => names.includes(callee.name))
      ? undefined
      : model?.modules.flatMap(({ names }) => names),
    outcome: model?.arguments.find(
      ({ names, at }) =>
        (names.includes(callee.name) || names.includes("*")) &&
        (at?.flatMap((each) => each.split("|")).some(isAt) ?? true),
    ),
  };
}

function emittedTypeFaults(packages: PackageModels, owner: ClassValue): Fault[] {
  if (!hasUnloadedType(owner)) return [];
  return owner.annotations.flatMap((annotation) => {
    const { name, package: from, member, assumption = owner.madeUnder } = annotation;
    const type = member === undefined ? undefined : owner.emittedTypes.get(member)?.[0]?.value;
    if (!from || !is(type, "unloaded")) return [];
    const outcome = outcomeWithoutType(packages, annotation);
    const isField = owner.syntax.members.some((each) => each.name === member && each.role === "field");
    return outcome && isField ? { read: type.read, callee: `@${name}`, package: from, outcome, assumption } : [];
  });
}

function hasUnloadedType({ emittedTypes }: ClassValue): boolean {
  for (const types of emittedTypes.values()) if (is(types[0]?.value, "unloaded")) return true;
  return false;
}

const EFFECTS: Record<Outcome["ifUndefined"], string> = {
  throws: "`{callee}` throws when it is given undefined.",
  "fails-at-start": "`{callee}` keeps the undefined, and the application fails at start-up.",
  misbehaves: "`{callee}` silently gets undefined in its place.",
  harmless: "",
};

function toToken(fault: Fault, all: Fault[], wiring: Wiring): UndefinedToken & PackageAdvice {
  const { read, callee, package: from, decorated, outcome, assumption } = fault;
  const effect = outcome
    ? (outcome.effect ?? EFFECTS[outcome.ifUndefined])
    : `\`{callee}\` of \`${from}\` gets undefined in its place. What the package does with that is not known.`;
  const component = decorated && wiring.components.find((each) => each.class === decorated);
  const failsAtStart = outcome?.ifUndefined === "fails-at-start" && isReadAtStart(fault, all, wiring);
  const isFatal = outcome?.ifUndefined === "throws" || failsAtStart;
  return {
    ...aboutRead(read),
    owner: read.owner ?? "",
    consequence: filled(effect, read.name, callee),
    suggestion: outcome?.advice && filled(outcome.advice, read.name, callee),
    isFatal,
    needsEmittedType: read.isMetadata,
    assumption: assumption ?? (failsAtStart ? component?.assumption : undefined),
  };
}

/**
 * A package reads such metadata at start-up from the container's own classes, so the fault is harmless on a class that
 * nothing lists.
 */
function isNeverRead({ decorated, outcome }: Fault, { components, unresolved }: Wiring): boolean {
  if (!decorated || outcome?.ifUndefined !== "fails-at-start" || unresolved.length > 0) return false;
  return !components.some((each) => each.class && lineageOf(each.class).includes(decorated));
}

/** Whether start-up surely comes upon the undefined that a decorator has kept. */
function isReadAtStart({ decorated, readBy, package: from, read }: Fault, all: Fault[], wiring: Wiring): boolean {
  if (!decorated) return true;
  const isCreated = wiring.components.some((each) => each.class === decorated);
  const isRead =
    !readBy?.length ||
    wiring.components.some(({ kind, name }) => kind === "module" && readBy.includes(name.replace("()", "")));
  // If the package's module was given the same undefined name, the two may well agree.
  const isAgreed = all.some((other) => !other.decorated && other.package === from && isSameName(other.read, read));
  return isCreated && isRead && !isAgreed;
}

function isSameName(a: EarlyRead, b: EarlyRead): boolean {
  return a.name === b.name && a.declaredIn === b.declaredIn;
}
