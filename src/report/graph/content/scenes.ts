import { posix } from "node:path";
import { memoize } from "../../../base/memoize.js";
import { siteKey, type Site } from "../../../base/site.js";
import type { CycleReplays } from "../../../explain/cycle-replays.js";
import type { Replay, ReplayStep } from "../../../explain/replay.js";
import { wordsOf } from "../../../messages/finding.js";
import { place, printable } from "../../terminal.js";
import type { DrawnEdge, LinkedNode, Party, Scene, SceneStep, Tone } from "../page-data.js";
import { decisiveStep } from "./decisive-step.js";
import { arrowOf, boxOf, figureOf, type Arrow, type FigureBox, type BoxKey, type Figure } from "./figures.js";
import type { PageSource } from "./node-index.js";

/** How many of the components or files that lead to a cycle are drawn beside it. */
const LEAD_INS_DRAWN = 2;

type Actor = NonNullable<ReplayStep["actor"]>;

export function scenesOf(cycle: CycleReplays, source: PageSource): Scene[] {
  const replays = cycle.replays.length > 0 ? cycle.replays : [withoutCreation(cycle)];
  return replays.map((replay) => new SceneBuilder(cycle, replay, source).build());
}

/** Nothing asks for the components, or the finding is about objects that only a package makes. */
function withoutCreation({ finding, participants }: CycleReplays): Replay {
  const text =
    participants.size > 0
      ? "No code that could be analysed asks for these components."
      : `${wordsOf(finding).message}.`;
  return { kind: "creation", title: "What the container does", caches: [], steps: [{ kind: "fold", depth: 0, text }] };
}

class SceneBuilder {
  readonly #ids = new Map<BoxKey, string>();
  readonly #boxes = new Map<BoxKey, FigureBox>();
  readonly #arrows: Arrow[];
  readonly #caption?: string;

  constructor(
    private readonly cycle: CycleReplays,
    private readonly replay: Replay,
    private readonly source: PageSource,
  ) {
    const { boxes, arrows, caption } = replay.kind === "loading" ? this.#files() : this.#figure();
    const keys = new Set(boxes.map(({ key }) => key));
    const entering = replay.steps.findIndex(({ target }) => target !== undefined && keys.has(target));
    // Whatever leads to a picture with a caption would read as a part of it.
    const leadIn = replay.steps.slice(0, caption ? 0 : Math.max(0, entering)).flatMap(({ target }) => target ?? []);
    const context = leadIn.slice(-LEAD_INS_DRAWN).map((actor) => ({ ...this.#boxOf(actor), isPlain: true }));
    for (const box of [...context, ...boxes])
      if (this.#boxes.get(box.key)?.isPlain ?? !this.#boxes.has(box.key)) this.#boxes.set(box.key, box);
    [this.#arrows, this.#caption] = [arrows, caption];
  }

  build(): Scene {
    const { kind, title, caches, steps } = this.replay;
    const played = steps.map((step) => this.#step(step));
    return {
      title,
      caption: this.#caption && printable(this.#caption),
      stackTitle: kind === "loading" ? "Files still loading" : "Under way",
      caches,
      steps: played,
      decisive: decisiveStep(steps, this.cycle),
      nodes: Array.from(this.#boxes.values(), (box) => this.#node(box)),
      edges: this.#arrows.map((arrow) => this.#edge(arrow)),
    };
  }

  #figure(): Figure {
    const figure = figureOf(this.cycle.finding, this.cycle.cycle);
    return figure.boxes.length > 0 ? figure : { boxes: Array.from(this.cycle.participants, boxOf), arrows: [] };
  }

  /** The files of the ring of imports, and the file that reads too early. The steps draw the imports. */
  #files(): Figure {
    const { read } = this.cycle.finding.evidence;
    const files = read
      ? [...read.cycle.map(({ from }) => from), read.site.file]
      : this.replay.steps.flatMap(({ target }) => target ?? []);
    return { boxes: files.map((file) => this.#boxOf(file)), arrows: [] };
  }

  #step(step: ReplayStep): SceneStep {
    const { kind, depth, text, site, outcome, actor, target, moves } = step;
    const arrow = this.#arrowAt(step);
    const party = actor ?? target;
    const isDrawn = party !== undefined && this.#boxes.has(party);
    return {
      kind,
      depth,
      text: printable(text),
      place: site && this.#place(site),
      outcome,
      actor: isDrawn ? this.#idOf(party) : arrow && this.#idOf(arrow.from),
      edge: arrow && this.#arrows.indexOf(arrow),
      begins: (kind === "ask" || kind === "load") && target !== undefined ? this.#party(target) : undefined,
      moves: moves?.map(({ component, cache, action }) => ({ ...this.#party(component), cache, action })),
    };
  }

  /** The arrow that a step follows. It is added if both of its ends are drawn. */
  #arrowAt({ injection, actor, target, site, kind, outcome }: ReplayStep): Arrow | undefined {
    if (typeof actor === "string" && target !== undefined) {
      const isPlain = this.#boxes.get(actor)?.isPlain;
      return this.#added({ from: actor, to: target, lines: ["import"], site, isPlain });
    }
    if (injection) {
      const known = this.#arrows.find((arrow) => arrow.injection === injection);
      return known ?? (this.#caption ? undefined : this.#added({ ...arrowOf(injection), isPlain: true }));
    }
    const isAtStep = (arrow: Arrow): boolean => !!site && !!arrow.site && siteKey(arrow.site) === siteKey(site);
    return outcome || kind === "call" ? this.#arrows.find(isAtStep) : undefined;
  }

  #added(arrow: Arrow): Arrow | undefined {
    if (!this.#boxes.has(arrow.from) || !this.#boxes.has(arrow.to)) return undefined;
    this.#arrows.push(arrow);
    return arrow;
  }

  #boxOf(actor: Actor): FigureBox {
    if (typeof actor !== "string") return boxOf(actor);
    const path = this.source.places.path(actor);
    return {
      key: actor,
      name: posix.basename(path),
      detail: posix.dirname(path).replace(/^.+(?=(?:\/[^/]+){2}$)/, "…"),
    };
  }

  #node(box: FigureBox): LinkedNode {
    const { key, name, detail, isAbsent, isPlain } = box;
    const drawn = { id: this.#idOf(key), name: printable(name), detail: detail && printable(detail) };
    return { ...drawn, tone: this.#tone(isPlain), isAbsent, node: this.#linkOf(box) };
  }

  #edge({ from, to, lines, site, injection, isPlain }: Arrow): DrawnEdge {
    return {
      from: this.#idOf(from),
      to: this.#idOf(to),
      lines: lines.map(printable),
      tone: this.#tone(isPlain),
      isDeferred: !!injection?.deferral,
      place: site && this.#place(site),
    };
  }

  /** Namesakes in the picture, such as the instances of a duplicate, are told apart by their details. */
  #party(actor: Actor): Party {
    const box = this.#boxes.get(actor) ?? this.#boxOf(actor);
    const isShared = [...this.#boxes.values()].some((other) => other.key !== actor && other.name === box.name);
    const name = isShared && box.detail && this.#boxes.has(actor) ? `${box.name} (${box.detail})` : box.name;
    return { id: this.#idOf(actor), name: printable(name), node: this.#linkOf(box) };
  }

  #linkOf({ component, missing }: FigureBox): string | undefined {
    return component ? this.source.nodes.of(component) : missing && this.source.nodes.ofToken(missing);
  }

  #idOf(key: BoxKey): string {
    return memoize(this.#ids, key, () => `p${this.#ids.size}`);
  }

  #tone(isPlain = false): Tone {
    return isPlain ? "plain" : this.cycle.finding.severity;
  }

  #place(site: Site): string {
    return place(this.source.places.locate(site));
  }
}
