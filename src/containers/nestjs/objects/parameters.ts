import {
  is,
  lineageOf,
  listedEntries,
  propertyEntry,
  type ClassValue,
  type Entry,
} from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import { isPerRequest } from "../../../wiring/scopes.js";
import type { UninjectedParameter } from "../../../wiring/wrong-objects.js";
import {
  constructorCallee,
  firstMisfit,
  isOnClass,
  methodsUsing,
  uninjectedByList,
  type Argument,
} from "../../kit/index.js";
import type { NestModule } from "../modules/modules.js";
import { optionsGivenTo } from "../packages/external-modules.js";
import { optionalInPackageBase } from "../packages/package-bases.js";
import { factoryInjectionPoints, type InjectionPoint } from "../providers/injection-points.js";
import type { Provider } from "../providers/providers.js";
import type { Scan } from "../scan.js";
import { INIT_HOOKS } from "./duties.js";

export function findUninjected(scan: Scan, modules: NestModule[], providers: Provider[]): UninjectedParameter[] {
  const ofProviders = providers.flatMap((provider) =>
    uninjectedOf(scan, provider).map((each) => ({
      ...each,
      isListedIdly: each.takesPlainValues && !each.throwsAt && isNeverAskedFor(scan, provider, providers),
    })),
  );
  return [...ofProviders, ...modules.flatMap((module) => inOptionsOf(scan, module))];
}

function uninjectedOf(scan: Scan, provider: Provider): UninjectedParameter[] {
  const { component, definition } = provider;
  if (component.class) return [...undecorated(scan, provider, component.class), ...builtByValidator(scan, provider)];
  return definition && component.kind === "factory" ? byInjectList(scan, component, definition) : [];
}

function isNeverAskedFor(scan: Scan, { component, role, key }: Provider, providers: Provider[]): boolean {
  return (
    role === "provider" &&
    !scan.start?.asked.some(({ value }) => scan.keyOf(value) === key) &&
    !providers.some((each) => each.component.injections.some(({ to }) => to === component))
  );
}

/** NestJS passes the types that the compiler recorded, which are those of the nearest class that has a decorator. */
function undecorated(scan: Scan, { component, points, role }: Provider, owner: ClassValue): UninjectedParameter[] {
  const declaring = constructorCallee(owner)?.owner;
  if (!declaring || declaring.emittedTypes.has("constructor") || mayHaveOtherMetadata(scan, owner)) return [];
  const args = points.filter(({ via }) => via === "constructor").map((point) => argumentOf(scan, component, point));
  const runsHooks = scan.start?.runsHooks && role !== "middleware" && !isPerRequest(component);
  const misfit = firstMisfit(scan.program, owner, args, runsHooks ? INIT_HOOKS : []);
  if (!misfit) return [];
  const { site, name } = declaring;
  if (role === "middleware" && !scan.start?.buildsMiddleware) misfit.throwsAt = undefined;
  const repair = [{ action: "decorate", site, name, decorator: "Injectable" } as const];
  return [{ ...misfit, component, cause: "no-decorator", remedy: "@Injectable()", remedySite: site, repair }];
}

/** Whether a package's base class, or code that decorates by hand, may give the class a list of types. */
function mayHaveOtherMetadata({ api }: Scan, owner: ClassValue): boolean {
  const declaring = constructorCallee(owner)!.owner;
  const isUnemitted = !declaring.scope.file.build.emitsMetadata && declaring.annotations.length > 0;
  const isByHand = lineageOf(owner).some(
    ({ opaqueDecorators, annotations }) =>
      opaqueDecorators.some((each) => each.member === undefined) ||
      annotations.some((each) => isOnClass(each) && each.name === "Dependencies"),
  );
  return isUnemitted || isByHand || api.typedByHand.has(declaring) || optionalInPackageBase(owner)?.length !== 0;
}

function argumentOf(scan: Scan, { injections }: Component, point: InjectionPoint): Argument {
  const token = (scan.forwarded(point) ?? point).value;
  return { token, class: injections.find(({ site }) => site === point.site)?.to?.class };
}

function byInjectList(scan: Scan, component: Component, { value, site }: Entry): UninjectedParameter[] {
  if (!is(value, "object") || value.rest) return [];
  const list = factoryInjectionPoints(value).map((point) => ({ ...point, ...argumentOf(scan, component, point) }));
  if (list.length < listedEntries(propertyEntry(value, "inject")).length) return [];
  const factory = propertyEntry(value, "useFactory")?.value;
  return uninjectedByList(scan.program, { component, factory, site, key: "inject", awaits: "surely", list });
}

/** A package's `forRootAsync` makes a provider of its options. Only a modelled package is known to add no arguments. */
function inOptionsOf(scan: Scan, { call, node }: NestModule): UninjectedParameter[] {
  if (!call?.name.endsWith("Async()") || !scan.packages.module(call.package, call.name)) return [];
  return optionsGivenTo(call).flatMap((option) => byInjectList(scan, node, option));
}

/** class-validator builds each constraint with a plain `new`, unless it has been given a container. */
function builtByValidator(scan: Scan, { component, points }: Provider): UninjectedParameter[] {
  const { class: owner } = component;
  const mark = owner?.annotations.find(
    (each) => each.package === "class-validator" && each.name === "ValidatorConstraint",
  );
  if (!owner || !mark || !scan.start || mayUseContainer(scan)) return [];
  const isNeeded = ({ member = "", isOptional }: InjectionPoint): boolean =>
    !isOptional && methodsUsing(owner, member).some((method) => method !== "constructor");
  const { member, site, via } = points.find(isNeeded) ?? {};
  if (member === undefined || !site) return [];
  const cause = { cause: "built-by-package", package: "class-validator", remedySite: mark.site } as const;
  const remedy = "useContainer(app.select(AppModule), { fallbackOnErrors: true })";
  return [{ component, name: member, site, isProperty: via === "field", declaredBy: owner.name, remedy, ...cause }];
}

function mayUseContainer({ program, context }: Scan): boolean {
  const files = [...program.files.map(({ source }) => source), ...(context.files ?? [])];
  return files.some(({ facts }) =>
    facts.imports.some(({ specifier, names }) =>
      names.some(
        ({ local, imported = local }) =>
          imported === "useContainer" || (specifier === "class-validator" && /^(?:\*|default)$/.test(imported)),
      ),
    ),
  );
}
