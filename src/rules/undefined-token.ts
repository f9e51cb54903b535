import type { Component, Edge, Injection, UndefinedToken } from "../containers/model.js";
import { reachableFrom } from "../graph/graph.js";
import type { EarlyRead, LoadFailure, Misuse } from "../link/load/early-read.js";
import { memoize } from "../workspace/memoize.js";
import { compareText, siteKey } from "../workspace/site.js";
import type { Subject } from "./application.js";
import type { Advice, Finding, Step } from "./finding.js";

const ON_MISUSE: Record<Misuse, (name: string) => string> = {
  reference: (name) => `Loading throws "ReferenceError: Cannot access '${name}' before initialization".`,
  member: () => 'Loading throws "TypeError: Cannot read properties of undefined".',
  call: (name) => `Loading throws "TypeError: ${name} is not a function".`,
  extends: () => 'Loading throws "TypeError: Class extends value undefined is not a constructor".',
  spread: (name) => `Loading throws "TypeError: ${name} is not iterable".`,
  deadlock: () =>
    "A top-level await import() waits for a file that waits for it, so Node exits with status 13 and no message.",
};

export function undefinedToken(subject: Subject): Finding[] {
  const { loadFailures, undefinedTokens } = subject.application;
  // One import statement is one cause, however many names come through it.
  const causes = new Map<string, UndefinedToken[]>();
  for (const token of [...loadFailures.map(asToken), ...undefinedTokens]) {
    const closing = token.read?.cycle.findLast(({ from }) => from === token.site.file);
    memoize(causes, siteKey(closing?.site ?? token.site), () => []).push(token);
  }
  const findings = [...causes.values()].map((tokens) => toFinding(subject, tokens.toSorted(worstFirst)[0]!, tokens));
  const isError = ({ severity, assumption }: Finding): boolean => severity === "error" && !assumption;
  return [
    ...withCommonCauses(findings.filter(isError)),
    ...withCommonCauses(findings.filter((each) => !isError(each))),
  ];
}

function worstFirst(a: UndefinedToken, b: UndefinedToken): number {
  const rank = ({ isFatal, assumption, read }: UndefinedToken): number =>
    (isFatal ? 0 : 2) + ((assumption ?? read?.assumption) ? 1 : 0);
  return rank(a) - rank(b);
}

/** With this many faults behind one import statement, that statement is the news. */
const CROWD = 4;

/** One misplaced import can leave names undefined in a hundred files. Those become one finding, about that import. */
function withCommonCauses(findings: Finding[]): Finding[] {
  const merged: Finding[] = [];
  const remaining = new Set(findings);
  while (remaining.size >= CROWD) {
    const byStep = new Map<string, { step: Step; behind: Finding[] }>();
    for (const finding of remaining) {
      for (const step of finding.path)
        memoize(byStep, siteKey(step.site), () => ({ step, behind: [] })).behind.push(finding);
    }
    const { step, behind } = [...byStep.values()].reduce((best, each) =>
      each.behind.length > best.behind.length ? each : best,
    );
    if (behind.length < CROWD) break;
    for (const finding of behind) remaining.delete(finding);
    merged.push(
      aboutCommonCause(
        step,
        behind.sort((a, b) => a.path.length - b.path.length),
      ),
    );
  }
  return [...merged, ...remaining];
}

function aboutCommonCause(step: Step, findings: Finding[]): Finding {
  const [first, ...others] = findings as [Finding, ...Finding[]];
  const all = (names: (finding: Finding) => string[]): string[] => [...new Set(findings.flatMap(names))];
  return {
    ...first,
    message: `${first.message}, and likewise in ${others.length} more places`,
    advice: {
      text: `All ${findings.length} import cycles run through this import of ${step.to}. Remove it, or move what it imports to a file that is on none of them`,
      site: step.site,
    },
    otherPaths: others.map(({ path }) => path),
    components: all(({ components }) => components),
    parts: all(({ parts }) => parts).sort(compareText),
    evidence: { ...first.evidence, tokens: findings.flatMap(({ evidence }) => evidence.tokens ?? []) },
  };
}

function asToken({ read, misuse, assumption, consequence, wayOut }: LoadFailure): UndefinedToken {
  const { name, site, owner = "" } = read;
  return {
    owner,
    name,
    site,
    read,
    consequence: consequence ?? ON_MISUSE[misuse](name),
    wayOut,
    isFatal: true,
    assumption,
  };
}

function toFinding(subject: Subject, token: UndefinedToken, all: UndefinedToken[]): Finding {
  const { display } = subject;
  const { name, read, site } = token;
  const owner = token.owner || display(site.file);
  const injections = all.flatMap(({ injection }) => injection ?? []);
  const path: Step[] = read?.cycle.length
    ? read.cycle.map(({ from, to, site: at }) => ({
        from: display(from),
        to: display(to),
        via: "file-import",
        site: at,
      }))
    : [{ from: owner, to: name, via: injections[0]?.via ?? "file-import", member: injections[0]?.member, site }];
  const names = [...new Set(all.flatMap((each) => [each.owner, each.name]).filter(Boolean))];
  return {
    rule: "undefined-token",
    severity: token.isFatal ? "error" : "warning",
    message: read
      ? `${name} is not defined yet when ${owner} reads it`
      : `${owner} asks for ${name}, which is imported only as a type`,
    explanation: `${causeOf(subject, name, read)} ${token.consequence}`,
    advice: adviceFor(subject, token, all.find(({ wayOut }) => wayOut)?.wayOut, injections[0]),
    components: [...new Set([...names, ...all.flatMap(({ aliases = [] }) => aliases)])],
    site,
    path,
    assumption: token.assumption ?? read?.assumption,
    parts: names.toSorted(compareText),
    evidence: {
      cycles: [],
      edges: injections.filter((each): each is Edge => !!each.to),
      components: injections.map(({ from }) => from),
      read,
      tokens: all,
    },
  };
}

function causeOf({ display }: Subject, name: string, read: EarlyRead | undefined): string {
  if (!read) return `A type-only import is erased, so at run time nothing says that ${name} is wanted.`;
  const reading = read.isMetadata
    ? `the type annotation, which emitDecoratorMetadata turns into code, reads ${name}`
    : `${name} is read`;
  if (read.cycle.length === 0) return `Here ${reading} before its declaration, further down the file, has run.`;
  return `These files import each other, so ${display(read.site.file)} runs before ${display(read.cycle[0]!.from)} has finished loading, and ${reading} too early.`;
}

function adviceFor(
  { display }: Subject,
  { name, read, site }: UndefinedToken,
  wayOut: string | undefined,
  injection?: Injection,
): Advice {
  const deferring = wayOut?.replace(/\.$/, "");
  const isOnCycle = (from: Component, to?: Component): boolean => !!to && reachableFrom(to, () => true).has(from);
  const isCycle = injection && isOnCycle(injection.from, injection.to);
  if (!read)
    return {
      text: `Import ${name} as a value${isCycle ? ", and defer the injection, since it lies on a cycle" : ""}`,
      site,
    };
  if (read.isThroughBarrel && read.cycle[0]?.from !== read.declaredIn && !isCycle)
    return {
      text: `Import ${name} straight from ${display(read.declaredIn)}, not through the file that re-exports it`,
      site,
    };
  if (read.isMetadata && read.hasFailed) {
    const hide = `hide the class from the annotation behind an alias: type Ref<T> = T, then Ref<${name}>`;
    return { text: deferring ? `${deferring}, and ${hide}` : `Keep the injection deferred, and ${hide}`, site };
  }
  if (read.cycle.length === 0) return { text: `Move the declaration of ${name} above this line`, site };
  const move = `Move ${name} to a file that does not import ${display(site.file)}, or remove one of these imports`;
  return { text: deferring && (isCycle || !injection) ? deferring : move, site };
}
