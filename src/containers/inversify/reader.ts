import { siteKey } from "../../base/site.js";
import { refersTo, uncalledFunctions } from "../../creation/uncalled.js";
import { namesIn } from "../../facts/function-names.js";
import { identityOf, is, lineageOf, nameOf, type ClassValue, type FunctionValue } from "../../interpreter/index.js";
import type { Reader, ReaderContext } from "../container.js";
import type { UndefinedToken, Wiring } from "../../wiring/model.js";
import { FAILURE_EXPECTED, UnseenProviders } from "../kit/index.js";
import { inversifyApi, isInversifyPackage } from "./api.js";
import { classOf, type Binding } from "./bindings/bindings.js";
import { Companions } from "./bindings/companions.js";
import { GuessedContainers } from "./bindings/guessed-containers.js";
import { isInversifyAnnotation } from "./injection-points.js";
import { selfBinding } from "./planner/matching.js";
import { USUAL_VERSION, versionFinder } from "./options.js";
import { Registry } from "./bindings/registry.js";
import { startInTheia } from "./theia/theia.js";
import { undefinedAtDecoration } from "./planner/undefined-tokens.js";
import { WiringBuilder } from "./planner/wiring.js";

export function createReader(context: ReaderContext): Reader {
  const registry = new Registry(context.program, versionFinder(context));
  const companions = new Companions(registry);
  const unseen = new UnseenProviders(context, isInversifyPackage);
  const hasStarted = (): boolean =>
    registry.containers.some(({ bindings, autobinds }) => bindings.size > 0 || autobinds) ||
    registry.requests.some(({ binding }) => binding ?? registry.provided.length > 0);
  return {
    intrinsics: inversifyApi(registry, companions),
    onEscape: (value, site, isHanded) => {
      const container = is(value, "native") ? registry.moduleFunctions.get(value) : registry.containerOf(value);
      // A module's `bind` that a package gets, as Theia's helpers do, adds bindings and replaces none.
      if (container) registry.escape(container, site, isHanded && !is(value, "native"));
    },
    hostModules: (...args) => startInTheia(registry, ...args),
    hasStarted,
    enterSpec: (spec) => void ([registry.spec, unseen.isInSpec] = [spec, true]),
    readStarted: () =>
      registry.spec ? readSpec(registry, unseen) : hasStarted() ? [readStarted(registry, unseen)] : [],
    readRest: (started) => {
      const covered = new Set(started.flatMap(({ coverage = [] }) => coverage));
      return readRest(registry, companions, context, covered);
    },
  };
}

function readStarted(registry: Registry, unseen: UnseenProviders): Wiring {
  const builder = new WiringBuilder(registry);
  const bindings = registry.allBindings().filter(({ module }) => !module?.isRepeated);
  const lookups = registry.requests.splice(0);
  builder.addLookups(lookups);
  builder.addUnreached(bindings, lookups.length === 0 || mayAskLater(registry));
  const wiring = builder.build(registry.containers[0]!.version, takeUndefinedTokens(registry), unseen);
  const modules = [...registry.modules.values()].filter(({ isLoaded }) => isLoaded);
  const classes = [...builder.classes].filter((owner) => owner !== undefined);
  const places = [...classes, ...modules, ...wiring.components].map(({ site }) => siteKey(site));
  return { ...wiring, coverage: [...places, ...registry.allBindings().map(bindingKey)] };
}

/** Nothing asks a test's containers but the calls that were seen. */
function readSpec(registry: Registry, unseen: UnseenProviders): Wiring[] {
  const lookups = registry.requests.filter(({ assumption }) => assumption !== FAILURE_EXPECTED);
  const [first] = lookups;
  if (!first) return [];
  const builder = new WiringBuilder(registry);
  builder.addLookups(lookups);
  const wiring = builder.build(first.container.version, takeUndefinedTokens(registry), unseen);
  return [{ ...wiring, tested: { test: first.test ?? "", asks: builder.asks, subjects: [] } }];
}

/** The same for one binding in every application. Its place is not enough, since a wrapper makes all at one place. */
function bindingKey({ site, id, source }: Binding): string {
  const owner = classOf(source);
  return [siteKey(site), nameOf(id), owner && siteKey(owner.site)].join("\0");
}

/** Whether a package, or some function that was never run, may get something from a container. */
function mayAskLater(registry: Registry): boolean {
  const { program, containers } = registry;
  if (containers.some(({ doubts }) => doubts.some(({ kind }) => kind === "container-escaped"))) return true;
  const mayAsk = (callee: FunctionValue): boolean =>
    [...namesIn(callee.syntax, callee.scope.file.source.path).members].some((name) =>
      /^(?:get|tryGet|resolve)/.test(name),
    ) || refersTo(program, callee, (value) => !!registry.containerOf(value));
  return program.files.some((file) => [...uncalledFunctions(program, file)].some(mayAsk));
}

/**
 * The wiring that no entry point reaches: modules that nothing loads, containers that nothing makes, classes that
 * nothing binds.
 */
function readRest(registry: Registry, companions: Companions, context: ReaderContext, covered: Set<string>): Wiring[] {
  const guessed = new GuessedContainers(registry, context);
  const isNew = (part: Binding | ClassValue): boolean =>
    context.isInScope(part.site.file) && !covered.has("id" in part ? bindingKey(part) : siteKey(part.site));
  guessed.loadModules(covered);
  companions.bindLeftovers((site) => guessed.at(site));
  const builder = new WiringBuilder(registry);
  const seen = new Set<Binding>();
  const planNewBindings = (): void => {
    const bindings = registry.allBindings().filter((each) => isNew(each) && !seen.has(each));
    const changed = new Set(bindings.map(({ container }) => container));
    builder.addLookups(registry.requests.splice(0).filter(({ container }) => changed.has(container)));
    builder.addUnreached(bindings);
    for (const binding of bindings) seen.add(binding);
  };
  planNewBindings();
  guessed.callSetUpFunctions();
  guessed.loadModules(covered);
  planNewBindings();
  const planned = builder.classes;
  const unbound = registry.program.classes.filter(
    (owner) => isInjectable(owner) && isNew(owner) && !planned.has(owner),
  );
  noteUnbound(context, unbound, planned);
  builder.addUnreached(asSelfBound(registry, guessed, unbound));
  const [first] = registry.containers;
  const wiring = builder.build(first?.version ?? USUAL_VERSION, takeUndefinedTokens(registry));
  return wiring.components.length + wiring.undefinedTokens.length > 0 ? [wiring] : [];
}

/** A base class needs no binding. For any other, the cycles through its identifier are out of sight. */
function noteUnbound({ project }: ReaderContext, unbound: ClassValue[], planned: Set<ClassValue | undefined>): void {
  const bases = new Set([...unbound, ...planned].flatMap((owner) => (owner ? lineageOf(owner).slice(1) : [])));
  const [first, ...others] = unbound.filter((owner) => !owner.syntax.abstract && !bases.has(owner));
  const more = others.length > 0 ? ` and ${others.length} more` : "";
  if (first)
    project.workspace.notice(
      first.site,
      `no binding was found for \`${first.name}\`${more}, so a cycle through them may be missed`,
    );
}

function isInjectable({ annotations }: ClassValue): boolean {
  return annotations.some((each) => isInversifyAnnotation(each, "injectable", "inject", "multiInject"));
}

/** A class that nothing was seen to bind is taken to be bound to itself, unless it names something else somewhere. */
function asSelfBound(registry: Registry, guessed: GuessedContainers, classes: ClassValue[]): Binding[] {
  const bound = registry.boundKeys();
  return classes.map((owner) => {
    const container = guessed.at(owner.site);
    const binding = selfBinding(container, owner);
    if (!bound.has(identityOf(owner)) && !owner.syntax.abstract) container.bindings.set(identityOf(owner), [binding]);
    return binding;
  });
}

/** The undefined tokens that were met since the last call. */
function takeUndefinedTokens(registry: Registry): UndefinedToken[] {
  const classes = registry.program.classes.filter((owner) => !registry.checkedClasses.has(owner));
  for (const owner of classes) registry.checkedClasses.add(owner);
  return [...classes.flatMap((owner) => undefinedAtDecoration(registry, owner)), ...registry.undefinedTokens.splice(0)];
}
