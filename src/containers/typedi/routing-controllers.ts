import type { Site } from "../../base/site.js";
import {
  is,
  listedEntries,
  propertyEntry,
  resultOfExternal,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type Program,
} from "../../interpreter/index.js";
import { reaching } from "../../wiring/doubt.js";
import type { MissAccount } from "../kit/index.js";
import { caveat } from "./phrases.js";

const PACKAGE = "routing-controllers";
const SERVERS = /^(?:create|use)(?:Express|Koa)Server$/;

/** The controllers that routing-controllers takes from TypeDI, each when its first request comes. */
export class RoutingControllers {
  #usesTypedi = false;
  readonly #servers: Entry[] = [];

  constructor(private readonly program: Program) {}

  /** Whether the call is one of those that are watched. */
  static watches({ package: from, name }: ExternalValue): boolean {
    return from === PACKAGE && (name === "useContainer" || SERVERS.test(name));
  }

  note(callee: ExternalValue, args: Entry[], site: Site): ExternalValue {
    const [first, options] = args.map(({ value }) => value);
    // With options, the package may fall back on a container of its own.
    if (callee.name === "useContainer")
      this.#usesTypedi = is(first, "external") && first.package === "typedi" && !options;
    else this.#servers.push({ value: propertyEntry(args.at(-1)?.value, "controllers")?.value, site });
    return resultOfExternal(callee, args);
  }

  /** The controllers of the servers that were made since the last call. Without a list of classes, a server takes all. */
  takeControllers(): { controller: ClassValue; site: Site }[] {
    const all = this.program.classes.filter(({ annotations }) =>
      annotations.some((mark) => mark.package === PACKAGE && /^(?:Json)?Controller$/.test(mark.name)),
    );
    return this.#servers.splice(0).flatMap((server) => {
      const listed = listedEntries(server).map(({ value }) => value);
      const taken = server.value === undefined ? all : all.filter((each) => listed.includes(each));
      return this.#usesTypedi ? taken.map((controller) => ({ controller, site: server.site })) : [];
    });
  }
}

/** The package's decorators register nothing, and the server at `site` asks for a controller only when a request comes. */
export function onFirstRequest(account: MissAccount | undefined, site: Site): MissAccount | undefined {
  const others = (account?.doubts ?? []).flatMap((doubt) => (doubt && doubt.kind !== "unread-decorator" ? doubt : []));
  const doubts = [caveat("controller-requested", site), ...others.map((doubt) => reaching(doubt, () => true))];
  return account && { ...account, doubts };
}
