import { posix } from "node:path";
import type { SharedFinding } from "../../analysis/analyse.js";
import { memoize } from "../../base/memoize.js";
import { chainOf } from "../../base/phrases.js";
import type { Site } from "../../base/site.js";
import { cycleReplays, type CycleReplays } from "../../explain/cycle-replays.js";
import type { Replay, ReplayStep } from "../../explain/replay.js";
import { wordsOf } from "../../messages/finding.js";
import type { Component, Injection } from "../../wiring/model.js";
import { place, printable } from "../terminal.js";
import type { DrawnEdge, DrawnNode, PageFinding, Party, Scene, SceneStep, Tone } from "./page-data.js";

/** How many of the components or files that lead to a cycle are drawn beside it. */
const LEAD_INS_DRAWN = 2;

type Actor = NonNullable<ReplayStep["actor"]>;

export function cyclesToPlay(finding: SharedFinding): PageFinding["cycles"] {
  return cycleReplays(finding).map((cycleReplay) => ({
    label: printable(
      cycleReplay.cycle.length > 0 && !finding.evidence.shown
        ? chainOf(cycleReplay.cycle, String)
        : wordsOf(finding).message,
    ),
    scenes: (cycleReplay.replays.length > 0 ? cycleReplay.replays : [NEVER_CREATED]).map((replay) =>
      new SceneBuilder(finding, cycleReplay, replay).build(),
    ),
  }));
}

const NEVER_CREATED: Replay = {
  kind: "creation",
  title: "What the container does",
  caches: [],
  steps: [{ kind: "fold", depth: 0, text: "No code that could be analysed asks for these components." }],
};

class SceneBuilder {
  readonly #ids = new Map<Actor, string>();
  readonly #edges = new Map<Injection | ReplayStep, DrawnEdge>();
  readonly #participants: Set<Actor>;
  readonly #drawn: Set<Actor>;

  constructor(
    private readonly finding: SharedFinding,
    private readonly cycleReplay: CycleReplays,
    private readonly replay: Replay,
  ) {
    const { read } = finding.evidence;
    const files = read
      ? [...read.cycle.map(({ from }) => from), read.site.file]
      : finding.path.map(({ site }) => site.file);
    this.#participants = new Set<Actor>(
      replay.kind === "loading" || replay.kind === "calls" ? files : cycleReplay.participants,
    );
    const entering = replay.steps.findIndex(({ target }) => target !== undefined && this.#participants.has(target));
    const leadIn = replay.steps.slice(0, Math.max(0, entering)).flatMap(({ target }) => target ?? []);
    this.#drawn = new Set([...leadIn.slice(-LEAD_INS_DRAWN), ...this.#participants]);
  }

  build(): Scene {
    const { kind, title, caches, steps } = this.replay;
    if (kind !== "loading")
      for (const edge of this.cycleReplay.cycle) this.#draw(edge, edge.from, edge.to, this.finding.severity);
    const played = steps.map((step) => this.#step(step));
    return {
      title,
      stackTitle: kind === "loading" ? "Files still loading" : "Under way",
      caches,
      steps: played,
      nodes: [...this.#drawn].map((actor) => this.#node(actor)),
      edges: [...this.#edges.values()],
    };
  }

  #step(step: ReplayStep): SceneStep {
    const { kind, depth, text, site, outcome, actor, target, injection, moves } = step;
    const edge = injection?.to
      ? this.#draw(injection, injection.from, injection.to, "plain")
      : typeof actor === "string" && target !== undefined
        ? this.#draw(step, actor, target, this.#participants.has(actor) ? this.finding.severity : "plain")
        : undefined;
    const party = actor ?? target;
    return {
      kind,
      depth,
      text: printable(text),
      place: site && this.#place(site),
      outcome,
      actor: party === undefined ? undefined : this.#party(party).id,
      edge: edge && [...this.#edges.values()].indexOf(edge),
      begins: (kind === "ask" || kind === "load") && target !== undefined ? this.#party(target) : undefined,
      moves: moves?.map(({ component, cache, action }) => ({ ...this.#party(component), cache, action })),
    };
  }

  #draw(key: Injection | ReplayStep, from: Actor, to: Actor, tone: Tone): DrawnEdge | undefined {
    if (!this.#drawn.has(from) || !this.#drawn.has(to)) return undefined;
    const lines = "via" in key ? [key.via, key.deferral?.name ?? []].flat() : ["import"];
    return memoize(this.#edges, key, () => ({
      from: this.#party(from).id,
      to: this.#party(to).id,
      lines: lines.map(printable),
      tone,
      isDeferred: lines.length > 1,
      place: key.site && this.#place(key.site),
    }));
  }

  #node(actor: Actor): DrawnNode {
    const detail = typeof actor === "string" ? posix.dirname(this.#display(actor)) : detailOf(actor);
    const tone = this.#participants.has(actor) ? this.finding.severity : "plain";
    return { ...this.#party(actor), detail: detail && printable(detail), tone };
  }

  #party(actor: Actor): Party {
    const name = typeof actor === "string" ? posix.basename(this.#display(actor)) : actor.name;
    return { id: memoize(this.#ids, actor, () => `p${this.#ids.size}`), name: printable(name) };
  }

  #display(file: string): string {
    return this.finding.contexts[0].display(file);
  }

  #place(site: Site): string {
    return place({ ...site, file: this.#display(site.file) });
  }
}

function detailOf({ kind, module, wrapper }: Component): string | undefined {
  return kind === "module" ? "module" : (wrapper?.name ?? module);
}
