import type { Edge } from "../../wiring/model.js";
import type { FatalReason, Wording } from "../../wiring/wording.js";

export function nestWording(version: number): Wording {
  return {
    title: "NestJS",
    component: "provider",
    caches: { finished: "resolved instances", early: "placeholders" },
    onFatalCycle: (cycle, reason) => onFatalCycle(cycle, reason, version),
    howToDefer: ({ from, to, via, deferral, token }) => {
      if (via === "import" && !deferral) return `import it as \`forwardRef(() => ${token})\``;
      if (from === to || deferral || (via !== "constructor" && via !== "field")) return undefined;
      const written = to.class?.name === token ? token : "…";
      return `inject it with \`@Inject(forwardRef(() => ${written}))\``;
    },
  };
}

function onFatalCycle(cycle: Edge[], reason: FatalReason, version: number): string {
  const [first] = cycle;
  if (first?.via === "import")
    return "Each call makes a new dynamic module that imports the next, so NestJS scans modules without end and never starts.";
  if (
    reason === "scope" ||
    (version >= 11 && cycle.length > 1 && cycle.every(({ from }) => from.scope === "prototype"))
  )
    return "Each transient provider gets a new instance of the next, so NestJS creates them without end and never starts.";
  if (cycle.length === 1)
    return `NestJS does not let a provider inject its own token, even with \`forwardRef\`: "Nest can't resolve dependencies of the ${first?.from.name}".`;
  const hangs = "NestJS hangs in silence: the process exits with status 0 and no message, before it has started.";
  const hops = cycle.filter(({ via }) => via !== "alias" || version <= 10).length;
  if (version === 9 || (version <= 11 && hops > 2)) return hangs;
  const isPerRequest = version >= 11 && cycle.some(({ from }) => from.scope === "request");
  const mayHang =
    version === 8 || (version <= 11 && cycle.some(({ via }) => via === "field"))
      ? ", or hangs and exits with no message"
      : "";
  return `NestJS ${isPerRequest ? "starts, and on the first request throws" : "throws"} "A circular dependency has been detected"${mayHang}.`;
}
