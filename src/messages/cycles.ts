import { chainOf, quote } from "../base/phrases.js";
import type { Edge } from "../wiring/model.js";
import type { FatalReason } from "../wiring/wording.js";
import type { Describers } from "./finding.js";
import { adviceToDefer } from "./suggestion.js";

export const CYCLES = {
  "fatal-cycle"({ cycle, reason, failsOnFirstUse }, { application: { wording } }) {
    return {
      message: `\`${cycle[0]!.from.name}\` cannot be created: ${headline(cycle, reason, wording.component)}`,
      explanation:
        wording.onFatalCycle(cycle, reason) +
        (failsOnFirstUse ? " The failure comes on first use, not at start-up." : ""),
    };
  },

  timing({ cycle }, { application: { policy, wording } }) {
    return {
      message: `${chainOf(cycle)} starts or fails by timing`,
      explanation: `The application fails if ${policy.worstCase!.condition(cycle)}. The timing depends on the order of modules and ${wording.component}s, so an unrelated change can alter the outcome.`,
    };
  },

  "import-order"({ cycle, isPair }, { application, display }) {
    const edge = cycle[0]!;
    const [first, second] = [display(edge.tokenFile!), display(edge.site.file)];
    const explanation = isPair
      ? `The two files import each other, and today ${second} is reached first. The other way round, \`${edge.token}\` is undefined when \`${edge.from.name}\` reads it. Reordering import statements anywhere can change which file is first.`
      : `The files of this cycle import each other in a ring. If it is entered at ${first}, \`${edge.token}\` is not defined yet when \`${edge.from.name}\` reads it. A test of \`${edge.token}\` enters the ring there, and so may a reordered import statement.`;
    return {
      message: `${chainOf(cycle)} fails if ${first} is imported first`,
      explanation,
      advice: adviceToDefer("Defer this side too", edge, application.wording),
    };
  },

  "resolvable-cycle"({ tangle, cycles, isRequested }, { application }) {
    const kind = tangle.edges[0]?.via === "import" ? "module" : application.wording.component;
    const isOneCycle = cycles.length === 1 && cycles[0]!.length === tangle.components.length;
    const subject = isOneCycle ? chainOf(cycles[0]!) : `${tangle.components.length} ${kind}s in a tangle`;
    return {
      message: `${subject}: ${isRequested ? whySaved(tangle.edges) : "nothing asks the container for any of them"}`,
    };
  },

  "needless-deferral"({ edge: { from, to, deferral } }) {
    return {
      message: `\`${from.name}\` needs no \`${deferral?.name}\` to get \`${to.name}\``,
      explanation:
        "The injection is on no cycle of injections or of imports, and a simulation without the deferral meets no new fault. " +
        "Unless the deferral is there to save start-up time, `--fix --fix-type needless-deferral` can remove it.",
    };
  },

  "accepted-tangle": () => ({ message: "it has a fatal cycle, which is accepted" }),
} satisfies Partial<Describers>;

const NUMBERS = ["two", "three", "four", "five", "six", "seven", "eight", "nine"];

function headline(cycle: Edge[], reason: FatalReason, component: string): string {
  if (cycle.length === 1) return "it needs itself";
  const count = NUMBERS[cycle.length - 2] ?? String(cycle.length);
  const kind = cycle[0]?.via === "import" ? "module" : component;
  if (reason === "scope") return `${count} ${kind}s make new instances of each other without end`;
  if (reason === "depends-on") return `${count} ${kind}s must each be created before the other`;
  if (cycle.every(({ via }) => via === "constructor")) return `${count} constructors wait for each other`;
  return reason === "constructor"
    ? `its constructor waits for a ${kind} that needs it`
    : `${count} ${kind}s wait for each other`;
}

function whySaved(edges: Edge[]): string {
  const deferrals = new Set(edges.flatMap(({ deferral }) => deferral?.name ?? []));
  if (deferrals.size > 0)
    return `saved by ${[...deferrals].map((name) => (name.includes(" ") ? name : quote(name))).join(" and ")}`;
  if (edges.some(({ from }) => from.copy)) return "saved by a deferred injection that is not on the cycle";
  if (edges[0]?.via === "import") return "modules may import each other";
  if (edges.some(({ via, earlyHarm }) => via === "lookup" && earlyHarm))
    return "closed by a look-up that does not wait";
  const via = edges.find(({ stage }) => stage !== "construct")?.via ?? "field";
  return `${via === "lookup" ? "a look-up" : `${via} injection`}, saved by an early reference`;
}
