import { uniqueBy } from "../../../base/collections.js";
import type { Access } from "../../../creation/member-accesses.js";
import { is } from "../../../interpreter/index.js";
import type { Component, Injection } from "../../../wiring/model.js";
import type { Duplicate, Duty, Holder } from "../../../wiring/wrong-objects.js";
import { accessesThrough, unreadHolder } from "../../kit/index.js";
import { removal } from "../missing/list-edits.js";
import { listOf, type NestModule } from "../modules/modules.js";
import type { Provider } from "../providers/providers.js";
import type { Scan } from "../scan.js";
import { decoratedDuties } from "./duties.js";

/** The services that work only as their module builds them, each with the calls that a bare instance cannot serve. */
const CONFIGURED_SERVICES: { service: string; module: RegExp; needsOptions: (call: Access) => boolean }[] = [
  {
    service: "@nestjs/jwt#JwtService",
    module: /^@nestjs\/jwt#JwtModule\.register/,
    needsOptions: ({ member, args }) => /^(?:sign|verify)/.test(member) && !!args && !mayPassKey(args[1]),
  },
  {
    service: "eventemitter2#EventEmitter2",
    module: /^@nestjs\/event-emitter#EventEmitterModule\.forRoot/,
    needsOptions: ({ member }) => /^emit/.test(member),
  },
];

/** The modules that set every provider of the application to work, once for each time that they are registered. */
const EXPLORERS: [module: RegExp, kind: Duty["kind"]][] = [[/^@nestjs\/schedule#ScheduleModule\.forRoot\(\)$/, "job"]];

export function packageDuplicates(
  scan: Scan,
  modules: NestModule[],
  providers: Provider[],
  injections: Map<Component, Injection[]>,
): Duplicate[] {
  const bare = providers.flatMap((provider) => bareService(scan, modules, provider, injections));
  return [...bare, ...(scan.mergesEqualModules ? [] : explorersAgain(modules, providers))];
}

function bareService(
  scan: Scan,
  modules: NestModule[],
  { component, token, definition, module, key }: Provider,
  injections: Map<Component, Injection[]>,
): Duplicate[] {
  if (definition || component.assumption || !is(token.value, "external")) return [];
  const known = CONFIGURED_SERVICES.find(({ service }) => service === scan.keyOf(token.value));
  const configured = modules.filter(({ call }) => call && known?.module.test(`${call.package}#${call.name}`));
  const inSight = configured.find((each) => each.isGlobal || module.imports.includes(each));
  const source = inSight ?? configured[0];
  if (!known || !source) return [];
  const holders = (injections.get(component) ?? []).map((injection): Holder => {
    const call = accessesThrough(injection).find(known.needsOptions);
    return { ...unreadHolder(injection), needsOptions: call && { name: call.member, site: call.site } };
  });
  const listings = [
    { home: source.node.name, site: source.definition.site, holders: [] },
    { component, home: module.node.name, site: token.site, holders },
  ];
  const canGo = inSight && !module.exports.has(key);
  const repair = canGo ? [removal(module, "providers", component.name, token.site)] : undefined;
  return [{ name: component.name, cause: "unconfigured", listings, duties: [], repair }];
}

/** Whether the options of a call of `JwtService` may hold a secret or a key. */
function mayPassKey(options: NonNullable<Access["args"]>[number] | undefined): boolean {
  if (options?.kind !== "object") return options !== undefined;
  return options.properties.some(({ key }) => typeof key !== "string" || /^(?:secret|p\w+Key)/.test(key));
}

function explorersAgain(modules: NestModule[], providers: Provider[]): Duplicate[] {
  return EXPLORERS.flatMap(([pattern, kind]): Duplicate[] => {
    const calls = modules.flatMap((module) =>
      module.node.assumption
        ? []
        : listOf(module, "imports").flatMap(({ value, site, assumption }) =>
            is(value, "external") && !assumption && pattern.test(`${value.package}#${value.name}`)
              ? { value, site, home: module.node.name }
              : [],
          ),
    );
    // The result of one call that is kept in a constant is one module.
    const listings = uniqueBy(calls, ({ value }) => value).map(({ site, home }) => ({ site, home, holders: [] }));
    if (listings.length < 2) return [];
    const duties = providers.flatMap(({ component: { class: owner, name } }) =>
      (owner ? decoratedDuties(owner) : []).flatMap((duty) =>
        duty.kind === kind ? { ...duty, name: `${name}.${duty.name}` } : [],
      ),
    );
    return [{ name: calls[0]!.value.name, cause: "module-again", listings, duties }];
  });
}
