import { is, type ClassValue, type Entry } from "../../interpreter/index.js";
import {
  Builder,
  earlyUsesOf,
  hasForeignDecorator,
  registeredTooEarly,
  RequestLog,
  UnseenProviders,
  WrittenCalls,
  type SlotUse,
  type TokenTarget,
} from "../kit/index.js";
import type { Reader, ReaderContext } from "../container.js";
import type { Edge } from "../../wiring/model.js";
import { Api } from "./api.js";
import { faultsOnLoad } from "./injection-points.js";
import { whyMissing } from "./misses.js";
import { typediPolicy } from "./policy.js";
import { typediWording } from "./wording.js";

const MISFILED =
  "TypeDI registers the service under its class instead, so asking for the token throws ServiceNotFoundError.";

export function createReader(context: ReaderContext): Reader {
  const { program } = context;
  const unseen = new UnseenProviders(context, (name) => name === "typedi");
  const builder: Builder = new Builder(program, (use, edge) => noteUse(builder, use, edge));
  const requestLog = new RequestLog(builder, unseen);
  const needsService = context.project.packages.isAtLeast("typedi", context.directory, "0.9.0");
  const api: Api = new Api(builder, requestLog, needsService === false, (container, id) =>
    whyMissing(api, unseen, { container, id, isVersionKnown: needsService !== undefined }),
  );
  const written = new WrittenCalls(builder, {
    methods: ["get", "getMany", "set"],
    isContainer: (value) => is(value, "external") && value.package === "typedi" && /^(?:Container)?$/.test(value.name),
  });
  return {
    intrinsics: api.intrinsics,
    onEscape: api.onEscape,
    hasStarted: () =>
      requestLog.beganAtEntryPoint && (requestLog.hasRequests || api.global.services.some(({ type }) => type)),
    ...requestLog.reading({
      policy: typediPolicy(api.copies),
      wording: typediWording,
      written: () => writtenTargets(api, written),
      expected: () => {
        api.askForControllers();
        return framedTargets(api, program.classes);
      },
      addRemaining: () => addRemaining(api),
      faultsOnLoad: (isMissed) => [
        // Earlier versions throw only when the class is asked for, which its injections report.
        ...(api.buildsAnyClass ? [] : program.classes.flatMap(faultsOnLoad)),
        ...[...api.earlyIds].map(([{ name }, id]) => registeredTooEarly(id, isMissed, MISFILED, name)),
      ],
    }),
  };
}

/** A constructor may be handed a service whose properties are not all set yet. */
function noteUse(builder: Builder, use: SlotUse, edge: Edge): void {
  const { member, assumption, holder, isWrite, isDereferenced } = use;
  if (isWrite || holder !== edge.from) return;
  const [found] = earlyUsesOf(builder.replay, edge.to, [use]);
  const own = found?.needs.find(({ name }) => name === member);
  if (own) own.throws ||= !assumption && !!isDereferenced;
  if (found) (edge.earlyUses ??= []).push(found);
}

function writtenTargets({ global, containers, methods }: Api, written: WrittenCalls): TokenTarget[] {
  written.assumeRun(
    ["set"],
    (id) => !is(id, "object") && containers.every((each) => each.own(id).length === 0),
    (call) => methods.get("set")?.(global, call),
  );
  return written.targetsOf(["get", "getMany"], ({ method, args: [id] }) => global.find(id, method === "getMany"));
}

/** The classes that another package decorates, as a web framework does the controllers that it gets. */
function framedTargets({ global }: Api, classes: readonly ClassValue[]): TokenTarget[] {
  const framed = classes.filter(
    (owner) =>
      hasForeignDecorator(owner, (name) => name === "typedi") && (global.own(owner).length > 0 || takesServices(owner)),
  );
  return framed.flatMap((owner) => global.find(owner, false) ?? []);
}

/** Tells a controller from an entity, where neither needs `@Service`. */
function takesServices({ annotations, emittedTypes }: ClassValue): boolean {
  const isService = ({ value }: Entry): boolean => is(value, "class") || is(value, "unloaded");
  return annotations.some((mark) => mark.package === "typedi") || !!emittedTypes.get("constructor")?.some(isService);
}

function addRemaining({ global, containers }: Api): void {
  for (const service of global.services) {
    const isOverridden = containers.some((each) => each !== global && each.own(service.id).length > 0);
    if (!isOverridden && !containers.some((each) => each.hasBuilt(service)))
      global.find(service.id, !!service.isMultiple);
  }
}
