import type { Component, Edge, Request, Stage } from "../wiring/model.js";
import type { Policy } from "../wiring/policy.js";
import type { ComponentGraph, EdgeFilter } from "../graph/graph.js";
import { memoize } from "../base/memoize.js";
import { RecordedDependencies } from "./dependencies.js";
import type { Creation, FailureEvent, Trace } from "./trace.js";

/** Runs Spring's creation algorithm over the requests, steered by a policy. Injections that fail the filter are left out. */
export function simulate(
  graph: ComponentGraph,
  requests: readonly Request[],
  policy: Policy,
  includes: EdgeFilter = () => true,
): Trace {
  const simulation = new Simulation(graph, policy, includes);
  for (const request of requests) simulation.serve(request);
  return simulation.trace;
}

/** Yields each injection whose target must be created first. Recursion would overflow on a long chain. */
type Steps = Generator<Edge, void>;

interface Attempt {
  creation: Creation;
  /** The injection that the attempt is waiting for. */
  waitingFor?: Edge;
  /** The simulation's `progress` when the attempt began. */
  progress: number;
  /**
   * No injection can get this attempt's instance early. The next attempt goes differently, so beginning it is progress.
   */
  isHidden?: boolean;
}

class Simulation {
  readonly trace: Trace = [];
  /** Spring's `singletonObjects`. */
  readonly #finished = new Set<Component>();
  /** Spring's `earlySingletonObjects`, with the injections that took each early reference. */
  readonly #taken = new Map<Component, Edge[]>();
  /** Spring's `singletonFactories`. A component stays here until the instance is finished. */
  readonly #exposed = new Map<Component, Attempt>();
  readonly #inCreation = new Map<Component, Attempt>();
  readonly #dependencies = new RecordedDependencies();
  /** Prototypes that were created once, with the number of recorded dependencies then. */
  readonly #provenPrototypes = new Map<Component, number>();
  /** The injections that got an instance which was built inside another attempt at the same component. */
  readonly #innerTakers = new Map<Component, Edge[]>();
  readonly #failed = new Set<Edge>();
  /** How many components have ever entered a cache. An attempt that repeats while this stands still never ends. */
  #progress = 0;
  #hasDependsOn = false;

  constructor(
    private readonly graph: ComponentGraph,
    private readonly policy: Policy,
    private readonly includes: EdgeFilter,
  ) {}

  serve(request: Request): void {
    if (this.#isAvailable(request.component)) return;
    const begin = (creation: Creation): { creation: Creation; steps: Steps } => ({
      creation,
      steps: this.#create(creation),
    });
    const stack = [begin({ component: request.component, request, depth: 0 })];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { done, value: edge } = top.steps.next();
      if (done) stack.pop();
      else stack.push(begin({ component: edge.to, edge, parent: top.creation, request, depth: stack.length }));
    }
  }

  /** Creating a prototype again goes as it did before, unless `@DependsOn` meets a dependency recorded since. */
  #isAvailable(component: Component): boolean {
    const provenAt = this.#provenPrototypes.get(component);
    return (
      this.#finished.has(component) ||
      (provenAt !== undefined && (!this.#hasDependsOn || provenAt === this.#dependencies.size))
    );
  }

  *#create(creation: Creation): Steps {
    const { component } = creation;
    const attempt: Attempt = { creation, progress: this.#progress };
    const edges = this.graph.edgesFrom(component).filter(this.includes);
    const at = (stage: Stage): Edge[] => edges.filter((edge) => edge.stage === stage);
    const recordedBefore = this.#dependencies.size;
    this.trace.push({ kind: "ask", creation });
    if (!this.#failsAsPrototype(creation)) for (const edge of at("prepare")) yield* this.#prepare(attempt, edge);
    if (this.#finished.has(component) || this.#failsOnReentry(creation)) return;
    const outer = this.#inCreation.get(component);
    this.#inCreation.set(component, attempt);
    attempt.isHidden = !outer && this.policy.hidesFirstAttempt?.(component);
    if (attempt.isHidden) this.#progress++;
    const args = at("construct");
    for (const edge of args) if (this.#mustCreate(attempt, edge)) yield edge;
    for (const edge of args) this.#recordDependency(edge);
    this.#construct(attempt);
    for (const edge of [...at("populate"), ...at("initialize")]) {
      if (this.#mustCreate(attempt, edge)) yield edge;
      this.#recordDependency(edge);
    }
    this.#finish(creation, outer);
    if (component.scope === "prototype" && !outer) this.#provenPrototypes.set(component, recordedBefore);
  }

  /** Spring refuses a prototype that is in creation before it looks at `@DependsOn`, and a singleton after. */
  #failsAsPrototype({ component }: Creation): boolean {
    return component.scope === "prototype" && this.policy.onReentry === "fail" && this.#inCreation.has(component);
  }

  #failsOnReentry({ component, edge, parent }: Creation): boolean {
    const outer = this.#inCreation.get(component);
    if (!outer || !edge || !parent) return false;
    if (this.policy.onReentry === "build-again" && outer.progress !== this.#progress) return false;
    this.#fail({ kind: "failure", creation: parent, edge, fault: "in-creation", waitingFor: outer.waitingFor });
    return true;
  }

  #fail(event: FailureEvent): void {
    this.#failed.add(event.edge);
    this.trace.push(event);
  }

  *#prepare(attempt: Attempt, edge: Edge): Steps {
    this.#hasDependsOn = true;
    if (this.#failed.has(edge)) return;
    if (edge.from === edge.to || this.#dependencies.dependsOn(edge.to, edge.from)) {
      return this.#fail({ kind: "failure", creation: attempt.creation, edge, fault: "depends-on" });
    }
    this.#dependencies.record(edge);
    if (this.#mustCreate(attempt, edge)) yield edge;
  }

  /** Serves an injection from the caches if it can. */
  #mustCreate(attempt: Attempt, edge: Edge): boolean {
    const { creation } = attempt;
    if (this.#failed.has(edge)) return false;
    attempt.waitingFor = edge;
    const handout = this.policy.handsOut(edge, this.#inCreation.has(edge.to));
    const exposed = this.#exposed.get(edge.to);
    if (handout !== "instance") this.trace.push({ kind: handout, creation, edge });
    else if (this.#isAvailable(edge.to)) this.trace.push({ kind: "cached", creation, edge });
    else if (!exposed) return true;
    else {
      const takers = memoize(this.#taken, edge.to, () => []);
      this.trace.push({
        kind: "early-reference",
        creation,
        edge,
        isFirst: takers.length === 0,
        waitingFor: exposed.waitingFor ?? edge,
      });
      takers.push(edge);
    }
    return false;
  }

  #recordDependency(edge: Edge): void {
    if (!this.#failed.has(edge) && this.policy.handsOut(edge, false) === "instance") this.#dependencies.record(edge);
  }

  #construct(attempt: Attempt): void {
    const { creation } = attempt;
    const { component } = creation;
    this.trace.push({ kind: "construct", creation });
    if (component.copy) this.trace.push({ kind: "copy", creation });
    if (component.scope === "prototype" || attempt.isHidden || !this.policy.exposesEarly(component)) return;
    if (!this.#finished.has(component)) this.#progress++;
    this.#exposed.set(component, attempt);
    this.trace.push({ kind: "expose", creation });
  }

  #finish(creation: Creation, outer: Attempt | undefined): void {
    const { component } = creation;
    this.trace.push({ kind: "initialize", creation });
    if (component.wrapper) this.trace.push({ kind: "wrap", creation });
    this.#checkRawInjection(creation, outer);
    this.#exposed.delete(component);
    this.#taken.delete(component);
    if (outer) this.#inCreation.set(component, outer);
    else this.#inCreation.delete(component);
    if (component.scope !== "prototype") this.#finished.add(component);
    this.trace.push({ kind: "finish", creation });
  }

  #checkRawInjection(creation: Creation, outer: Attempt | undefined): void {
    const { component, edge } = creation;
    const taken = this.#taken.get(component);
    if (taken && component.wrapper?.timing === "late") {
      const throws = this.policy.onRawInjection === "fail" && this.#dependencies.hasDependants(component);
      const takers = throws ? taken : taken.filter(({ dropsReference }) => !dropsReference);
      if (takers.length > 0) this.trace.push({ kind: "raw-injection", creation, cause: "wrapped", takers, throws });
    }
    if (component.scope === "prototype") return;
    if (outer && edge) memoize(this.#innerTakers, component, () => []).push(edge, ...(taken ?? []));
    const takers = outer ? undefined : this.#innerTakers.get(component);
    if (takers) this.trace.push({ kind: "raw-injection", creation, cause: "rebuilt", takers, throws: false });
  }
}
