import { doesMoreThanLog } from "../../../creation/outward-effects.js";
import {
  findMember,
  foreignBaseOf,
  functionOf,
  is,
  lineageOf,
  siteInClass,
  type ClassValue,
} from "../../../interpreter/index.js";
import type { Duty } from "../../../wiring/wrong-objects.js";
import { workStartedBy } from "../../kit/index.js";

export const INIT_HOOKS = ["onModuleInit", "onApplicationBootstrap"];

/** The decorators by which a package finds a provider among all of the application's, and sets it to work. */
const DECORATORS = new Map<string, Duty["kind"]>([
  ["@nestjs/schedule#Cron", "job"],
  ["@nestjs/schedule#Interval", "job"],
  ["@nestjs/schedule#Timeout", "job"],
  ["@nestjs/event-emitter#OnEvent", "listener"],
  ["@nestjs/cqrs#EventsHandler", "listener"],
  ["@nestjs/websockets#WebSocketGateway", "gateway"],
]);

export function decoratedDuties(owner: ClassValue): Duty[] {
  return lineageOf(owner).flatMap(({ annotations }) =>
    annotations.flatMap(({ package: from, name, member, site, assumption }) => {
      const kind = DECORATORS.get(`${from}#${name}`);
      return kind ? { kind, name: member ?? `@${name}`, site, assumption } : [];
    }),
  );
}

/** The duties that are done twice if the class is built twice. A hook that only fills its own fields is not among them. */
export function dutiesOfEachInstance(owner: ClassValue): Duty[] {
  return [...decoratedDuties(owner), ...workStartedBy(owner, INIT_HOOKS)].filter(({ assumption }) => !assumption);
}

/** The duties that need an instance at start-up. A listener does not: it gets an instance for each event. */
export function dutiesAtStart(owner: ClassValue): Duty[] {
  const base = foreignBaseOf(owner);
  const isStrategy = is(base, "external") && `${base.package}#${base.name}` === "@nestjs/passport#PassportStrategy()";
  const strategy: Duty[] = isStrategy ? [{ kind: "strategy", name: "PassportStrategy", site: owner.site }] : [];
  const hooks = INIT_HOOKS.flatMap((name): Duty[] => {
    const found = findMember(owner, (member) => member.name === name && !member.static);
    const code = functionOf(found?.member);
    if (!found || !code || !doesMoreThanLog(code, found.owner.site.file)) return [];
    return [{ kind: "hook", name, site: siteInClass(found.owner, found.member) }];
  });
  return [...strategy, ...decoratedDuties(owner).filter(({ kind }) => kind !== "listener"), ...hooks];
}
